/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Item, Selection } from "../collection/selection.js" */
/** @import { Action } from "../ui/menu.js" */
/** @import { Order } from "./order.js" */
import { nameOf, parentOf } from "../api/paths.js";
import { showSharing } from "../shares/sharing.js";
import { Button, Name } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { MenuButton } from "../ui/menu.js";
import { href } from "../ui/route.js";
import { save } from "../ui/save.js";
import { remembered } from "../ui/store.js";
import { upload } from "../uploads/queue.js";
import { picked } from "../uploads/sources.js";
import { dropTarget } from "./dragging.js";
import { createFolder } from "./operations.js";

/** Null until the user has chosen; folders of pictures then get the grid. */
export const gridView = remembered("grid", /** @type {boolean | null} */ (null));
export const sortOrder = remembered(
  "order",
  /** @type {Order} */ ({ by: "name", descending: false }),
);

/** @type {[Order["by"], string][]} */
const COLUMNS = [
  ["name", "Name"],
  ["size", "Size"],
  ["modified", "Modified"],
];

/**
 * Choosing the same column again turns the order round.
 *
 * @param {Order["by"]} by
 */
function sortBy(by) {
  const now = sortOrder.value;
  sortOrder.set({ by, descending: by === now.by ? !now.descending : by !== "name" });
}

/** @param {Order["by"]} by */
function arrowOf(by) {
  if (by !== sortOrder.value.by) return undefined;
  return sortOrder.value.descending ? "down" : "up";
}

/** @param {{drive: Drive, path: string}} props */
function Breadcrumbs({ drive, path }) {
  const above = [];
  for (let at = path; at !== "/"; at = parentOf(at)) above.unshift(parentOf(at));
  return html`<nav class="crumbs" aria-label="Folders above">
    ${above.map(
      (folder) =>
        html`<a
          key=${folder}
          href=${href("files", folder)}
          ...${!drive.isLink && dropTarget(folder)}
        >
          <${Name} text=${nameOf(folder) || drive.name} /><${Icon} name="right" />
        </a>`,
    )}
    <h1><${Name} text=${nameOf(path) || drive.name} /></h1>
  </nav>`;
}

/**
 * @param {{drive: Drive, path: string, folder?: Entry, grid: boolean, writable: boolean, refresh:
 *   () => void}} props
 */
export function FolderToolbar({ drive, path, folder, grid, writable, refresh }) {
  const zip = () => save(drive.url("zips", path));
  /** @type {Action[]} */
  const additions = [
    { label: "Upload files", icon: "upload", run: () => upload(path, picked(false)) },
    { label: "Upload a folder", icon: "folder", run: () => upload(path, picked(true)) },
    { label: "New folder", icon: "newFolder", run: () => createFolder(path) },
  ];
  /** @type {Action[]} */
  const others = [
    { label: "Download as zip", icon: "download", run: zip },
    { label: "Refresh", icon: "refresh", run: refresh },
  ];
  if (folder && path !== "/" && !drive.isLink && !folder.owner) {
    others.unshift({ label: "Share this folder", icon: "share", run: () => showSharing(folder) });
  }
  const orders = COLUMNS.map(([by, label]) => ({
    label: `Sort by ${label.toLowerCase()}`,
    icon: arrowOf(by),
    run: () => sortBy(by),
  }));
  return html`<header class="toolbar">
    <${Breadcrumbs} drive=${drive} path=${path} />
    <${Button}
      icon=${grid ? "list" : "grid"}
      label=${grid ? "List view" : "Grid view"}
      onClick=${() => gridView.set(!grid)}
    />
    <${MenuButton} icon="more" label="Folder actions" actions=${[...others, ...orders]} />
    ${
      writable &&
      html`<${MenuButton} kind="primary compact" icon="plus" actions=${additions}>New<//>`
    }
    ${
      drive.isLink &&
      html`<${Button} kind="primary compact" icon="download" onClick=${zip}>Download all<//>`
    }
  </header>`;
}

/** @param {{selection: Selection<Item>}} props */
export function ColumnHeads({ selection }) {
  return html`<div class="heads">
    <span class="tick">
      <input
        type="checkbox"
        aria-label="Select all"
        checked=${selection.isAll}
        indeterminate=${selection.chosen.length > 0 && !selection.isAll}
        onChange=${() => (selection.isAll ? selection.set([]) : selection.all())}
      />
    </span>
    ${COLUMNS.map(([by, label]) => {
      const arrow = arrowOf(by);
      return html`<button
        type="button"
        class="by-${by}"
        aria-pressed=${Boolean(arrow)}
        onClick=${() => sortBy(by)}
      >
        ${label}${arrow && html`<${Icon} name=${arrow} />`}
      </button>`;
    })}
  </div>`;
}
