/** @import { Drive, Entry } from "../api/drive.js" */
import { useState } from "preact/hooks";
import { kindOf } from "../files/kinds.js";
import { download } from "../files/operations.js";
import { Button } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Notice } from "../ui/page.js";
import { AudioView } from "./audio.js";
import { ImageView } from "./image.js";
import { PdfView } from "./pdf.js";
import { TextView } from "./text.js";
import { VideoView } from "./video.js";

/**
 * What each view is given. It calls `giveUp` with a sentence if it cannot show the file.
 *
 * @typedef {{drive: Drive, file: Entry, giveUp: (reason: string) => void}} ViewProps
 */

/**
 * Any other file is tried as text.
 *
 * @type {Record<string, (props: ViewProps) => unknown>}
 */
const VIEWS = { image: ImageView, pdf: PdfView, audio: AudioView, video: VideoView };

/**
 * Shows one file's content. Give it a key that changes with that.
 *
 * @param {{drive: Drive, file: Entry}} props
 */
export function Viewer({ drive, file }) {
  const [reason, giveUp] = useState(file.size ? "" : "This file is empty.");
  const kind = kindOf(file);
  if (!reason)
    return html`<${VIEWS[kind] ?? TextView} drive=${drive} file=${file} giveUp=${giveUp} />`;
  return html`<${Notice} icon=${kind} title="No preview" text=${reason}>
    <${Button} icon="download" onClick=${() => download(drive, [file])}>Download the file<//>
  <//>`;
}
