/** @import { Entry } from "../api/drive.js" */
import { useMemo, useRef, useState } from "preact/hooks";
import { ownDrive } from "../api/drive.js";
import { nameOf, parentOf } from "../api/paths.js";
import { useWindow } from "../collection/window.js";
import { Button, Name } from "../ui/controls.js";
import { ask, Dialog } from "../ui/dialogs.js";
import { named } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Failure, Spinner } from "../ui/page.js";
import { useListing } from "./listing.js";
import { createFolder } from "./operations.js";
import { Thumbnail } from "./thumbnail.js";

/**
 * Asks where the entries should go.
 *
 * @param {"Move" | "Copy"} verb
 * @param {Entry[]} entries
 * @returns {Promise<string | undefined>}
 */
export function pickFolder(verb, entries) {
  return ask((done) => html`<${FolderPicker} verb=${verb} moving=${entries} done=${done} />`);
}

/** @param {{verb: string, moving: Entry[], done: (folder?: string) => void}} props */
function FolderPicker({ verb, moving, done }) {
  const [path, setPath] = useState(parentOf(moving[0].path));
  const { listing, entries, folder, complete, error } = useListing(ownDrive, path);
  const folders = useMemo(() => {
    const excluded = new Set(moving.map((entry) => entry.path));
    return entries.filter((entry) => entry.type === "folder" && !excluded.has(entry.path));
  }, [entries, moving]);
  const view = useWindow("list", folders.length);
  const heading = useRef(/** @type {HTMLElement | null} */ (null));
  const writable = folder !== undefined && folder.writable !== false;
  const pointless = verb === "Move" && moving.every((entry) => parentOf(entry.path) === path);

  /** @param {string} next */
  function enter(next) {
    setPath(next);
    view.reveal(0);
    heading.current?.focus();
  }

  function instead() {
    if (error) return html`<${Failure} error=${error} retry=${() => listing.load()} />`;
    return complete ? html`<p class="muted">No folders in here.</p>` : html`<${Spinner} />`;
  }

  return html`<${Dialog} title="${verb} ${named(moving)}" onClose=${done}>
    <div class="picker-place">
      <${Button}
        icon="left"
        label="Up one folder"
        disabled=${path === "/"}
        onClick=${() => enter(parentOf(path))}
      />
      <strong ref=${heading} tabindex="-1"
        ><${Name} text=${nameOf(path) || ownDrive.name}
      /></strong>
      <${Button}
        icon="newFolder"
        label="New folder"
        disabled=${!writable}
        onClick=${() => createFolder(path)}
      />
    </div>
    <div class="picker" ref=${view.ref}>
      <div class="items" style=${view.style}>
        ${folders
          .slice(view.start, view.end)
          .map(
            (entry) =>
              html`<button key=${entry.path} type="button" onClick=${() => enter(entry.path)}>
                <${Thumbnail} entry=${entry} /><${Name} text=${entry.name} />
              </button>`,
          )}
      </div>
      ${!folders.length && instead()}
    </div>
    <div class="buttons">
      <${Button} onClick=${() => done()}>Cancel<//>
      <${Button} kind="primary" disabled=${!writable || pointless} onClick=${() => done(path)}
        >${verb} here<//
      >
    </div>
  <//>`;
}
