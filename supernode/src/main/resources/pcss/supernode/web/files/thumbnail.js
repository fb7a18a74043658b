/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Content } from "../peers/content.js" */
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { originUrl, pictureUrl } from "../peers/content.js";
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
  const size = extensionOf(entry.name) === "svg" ? undefined : large ? 512 : 256;
  /** @type {Content | false | undefined} */
  const content = hasPicture && { drive, file: entry, size };
  return html`<span class="thumbnail ${kind}">
    <${Icon}
      name=${kind}
    />${content && html`<${Picture} key=${originUrl(content)} ...${content} />`}
  </span>`;
}

/**
 * Invisible until it has loaded, so the icon stays if it never does.
 *
 * @param {Content} props
 */
function Picture(props) {
  const [content] = useState(props);
  const ref = useRef(/** @type {HTMLImageElement | null} */ (null));
  const [loaded, setLoaded] = useState(false);
  useLayoutEffect(() => {
    const image = ref.current;
    const control = new AbortController();
    const timer = setTimeout(async () => {
      const url = await pictureUrl(content, control.signal);
      if (!control.signal.aborted) image?.setAttribute("src", url);
    }, SETTLE_MILLIS);
    return () => {
      control.abort();
      clearTimeout(timer);
      image?.removeAttribute("src"); // Frees its connection.
    };
  }, [content]);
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
