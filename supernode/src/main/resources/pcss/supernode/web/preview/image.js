import { useState } from "preact/hooks";
import { extensionOf } from "../files/kinds.js";
import { visible } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Spinner } from "../ui/page.js";

/** A larger picture is first shown as the server scales it down, unless it may be animated. */
const ORIGINAL_BYTES = 2_000_000;

/**
 * Fits the picture to the screen; a click shows it pixel for pixel.
 *
 * @param {import("./viewer.js").ViewProps} props
 */
export function ImageView({ drive, file, giveUp }) {
  const [zoomed, setZoomed] = useState(false);
  const [loaded, setLoaded] = useState(false);
  const [failed, setFailed] = useState(/** @type {string[]} */ ([]));
  // The browser and the server each read formats that the other does not.
  const sources = [drive.contentUrl(file), drive.thumbnailUrl(file, 2048)];
  if (!zoomed && file.size > ORIGINAL_BYTES && extensionOf(file.name) !== "gif") sources.reverse();
  const [source, spare] = sources.filter((url) => !failed.includes(url));
  const onError = () =>
    spare ? setFailed([...failed, source]) : giveUp("This picture cannot be shown.");
  return html`<div class="picture ${zoomed ? "zoomed" : ""}">
    <img
      src=${source}
      alt=${visible(file.name)}
      draggable=${false}
      hidden=${!loaded}
      onError=${onError}
      onLoad=${() => setLoaded(true)}
      onClick=${(/** @type {MouseEvent} */ event) => event.detail < 2 && setZoomed(!zoomed)}
    />
    ${!loaded && html`<${Spinner} />`}
  </div>`;
}
