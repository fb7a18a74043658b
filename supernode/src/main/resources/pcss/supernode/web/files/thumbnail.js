/** @import { Drive, Entry } from "../api/drive.js" */
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { extensionOf, kindOf } from "./kinds.js";

/** A row that scrolls past sooner than this asks for no picture. */
const SETTLE_MILLIS = 80;

/**
 * The icon of an entry's kind; with a drive, its picture where it has one.
 *
 * @param {{entry: Entry, drive?: Drive, large?: boolean}} props
 */
export function Thumbnail({ entry, drive, large }) {
  const kind = kindOf(entry);
  const hasPicture = drive && (kind === "image" || kind === "video" || (kind === "pdf" && large));
  const url =
    hasPicture &&
    (extensionOf(entry.name) === "svg"
      ? drive.contentUrl(entry)
      : drive.thumbnailUrl(entry, large ? 512 : 256));
  return html`<span class="thumbnail ${kind}">
    <${Icon} name=${kind} />${url && html`<${Picture} key=${url} url=${url} />`}
  </span>`;
}

/**
 * Invisible until it has loaded, so the icon stays if it never does.
 *
 * @param {{url: string}} props
 */
function Picture({ url }) {
  const ref = useRef(/** @type {HTMLImageElement | null} */ (null));
  const [loaded, setLoaded] = useState(false);
  useLayoutEffect(() => {
    const image = ref.current;
    const timer = setTimeout(() => image?.setAttribute("src", url), SETTLE_MILLIS);
    return () => {
      clearTimeout(timer);
      image?.removeAttribute("src"); // Frees its connection.
    };
  }, [url]);
  return html`<img
    ref=${ref}
    alt=""
    class=${loaded ? "loaded" : ""}
    loading="lazy"
    decoding="async"
    draggable=${false}
    onLoad=${() => setLoaded(true)}
  />`;
}
