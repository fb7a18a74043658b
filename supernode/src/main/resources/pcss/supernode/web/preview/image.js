/** @import { Content } from "../peers/content.js" */
import { useState } from "preact/hooks";
import { extensionOf } from "../files/kinds.js";
import { usePicture } from "../peers/picture.js";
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
  const [failed, setFailed] = useState(/** @type {Content["size"][]} */ ([]));
  // The browser and the server each read formats that the other does not.
  /** @type {Content["size"][]} */
  const sizes = [undefined, 2048];
  if (!zoomed && file.size > ORIGINAL_BYTES && extensionOf(file.name) !== "gif") sizes.reverse();
  const left = sizes.filter((size) => !failed.includes(size));
  const source = usePicture({ drive, file, size: left[0] });
  const onError = () =>
    left.length > 1 ? setFailed([...failed, left[0]]) : giveUp("This picture cannot be shown.");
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
