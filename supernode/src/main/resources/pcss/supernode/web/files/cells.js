/** @import { Drive, Entry } from "../api/drive.js" */
import { Name } from "../ui/controls.js";
import { bytes, day, moment } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { href, hrefWith } from "../ui/route.js";
import { isSharedWithMe } from "./operations.js";
import { Thumbnail } from "./thumbnail.js";

/**
 * A folder opens as a page, and a file over the present one.
 *
 * @param {Entry} entry
 */
export function hrefOf(entry) {
  return entry.type === "folder" ? href("files", entry.path) : hrefWith({ open: entry.path });
}

/**
 * What a row or tile shows of an entry.
 *
 * @param {{drive: Drive, entry: Entry, large: boolean, shared?: boolean}} props
 */
export function EntryCells({ drive, entry, large, shared }) {
  return html`
    <${Thumbnail} entry=${entry} drive=${drive} large=${large} />
    <span role="gridcell" class="title">
      <a href=${hrefOf(entry)} tabindex="-1" draggable=${false}><${Name} text=${entry.name} /></a>
      ${shared && html`<span class="badge"><${Icon} name="share" /><span>Shared</span></span>`}
      ${
        isSharedWithMe(entry) &&
        html`<span class="badge"><${Icon} name="user" /><span>${entry.owner}</span></span>`
      }
    </span>
    <span role="gridcell" class="size">${entry.type === "file" ? bytes(entry.size) : ""}</span>
    <span role="gridcell" class="time" title=${moment(entry.modified)}>${day(entry.modified)}</span>
  `;
}
