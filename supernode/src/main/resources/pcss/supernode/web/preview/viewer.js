/** @import { Drive, Entry } from "../api/drive.js" */
import { useCallback, useState } from "preact/hooks";
import { extensionOf, kindOf } from "../files/kinds.js";
import { download } from "../files/operations.js";
import { Player } from "../player/player.js";
import { Button } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Notice } from "../ui/page.js";
import { AudioView } from "./audio.js";
import { ImageView } from "./image.js";
import { PdfView } from "./pdf.js";
import { TextView } from "./text.js";

/**
 * What each view is given.
 *
 * @typedef {object} ViewProps
 * @property {Drive} drive
 * @property {Entry} file
 * @property {boolean} wasOpened the user asked for this file, and is not just stepping past it
 * @property {(reason: string) => void} giveUp to call with a sentence if it cannot show the file
 * @property {() => void} pin keeps the view when the content changes, as a live recording's does
 */

/**
 * Any other file is tried as text.
 *
 * @type {Record<string, (props: ViewProps) => unknown>}
 */
const VIEWS = { image: ImageView, pdf: PdfView, audio: AudioView, video: Player };

/**
 * Shows one file, and starts anew when its content changes. Give it its path as a key.
 *
 * @param {{drive: Drive, file: Entry, wasOpened: boolean}} props
 */
export function Viewer(props) {
  const { etag } = props.file;
  const [pinned, setPinned] = useState("");
  const pin = useCallback(() => setPinned((before) => before || etag), [etag]);
  return html`<${Content} key=${pinned || etag} ...${props} pin=${pin} />`;
}

/** @param {Omit<ViewProps, "giveUp">} props */
function Content(props) {
  const { drive, file } = props;
  const [isRetried, setRetried] = useState(false);
  const kind = isRetried ? "video" : kindOf(file);
  // A live video's file is empty at first.
  const [reason, giveUp] = useState(file.size || kind === "video" ? "" : "This file is empty.");
  if (!reason) {
    const wasOpened = props.wasOpened || isRetried;
    return html`<${VIEWS[kind] ?? TextView} ...${props} wasOpened=${wasOpened} giveUp=${giveUp} />`;
  }
  const mayBeVideo = kind === "video" || kind === "file" || extensionOf(file.name) === "ts";
  return html`<${Notice} icon=${kind} title="No preview" text=${reason}>
    <${Button} icon="download" onClick=${() => download(drive, [file])}>Download the file<//>
    ${
      mayBeVideo &&
      html`<${Button} kind="quiet" onClick=${() => (setRetried(true), giveUp(""))}
        >${kind === "video" ? "Try again" : "Play it as a video"}<//
      >`
    }
  <//>`;
}
