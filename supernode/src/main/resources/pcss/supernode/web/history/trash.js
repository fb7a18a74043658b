/** @import { Action } from "../ui/menu.js" */
/** @import { TrashItem } from "./restore.js" */
import { call, listAll } from "../api/http.js";
import { parentOf } from "../api/paths.js";
import { runBatch } from "../collection/batch.js";
import { Collection } from "../collection/collection.js";
import { SelectionBar, useSelection } from "../collection/selection.js";
import { Thumbnail } from "../files/thumbnail.js";
import { Button, Name } from "../ui/controls.js";
import { confirm } from "../ui/dialogs.js";
import { bytes, count, day, moment, named } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Notice, useLoad, useTitle } from "../ui/page.js";
import { attempt } from "../ui/toasts.js";
import { restore } from "./restore.js";

/** @type {TrashItem[]} */
const NONE = [];

/** @param {AbortSignal} signal @returns {Promise<TrashItem[]>} */
const loadTrash = (signal) => listAll("/trash", signal);

/** @param {TrashItem[]} items */
async function purge(items) {
  if (
    !(await confirm(
      `Delete ${named(items)} for good?`,
      "This cannot be undone.",
      "Delete for good",
    ))
  )
    return;
  await runBatch(items, ({ id }) => call("DELETE", `/trash/${id}`), { verb: "Deleted" });
}

async function emptyTrash() {
  if (
    await confirm("Empty the trash?", "Everything in it is deleted for good.", "Delete for good")
  ) {
    await call("DELETE", "/trash");
  }
}

/** @param {TrashItem} item */
const cells = (item) => html`
  <${Thumbnail} entry=${item} />
  <span role="gridcell" class="title">
    <${Name} text=${item.name} />
    ${
      parentOf(item.path) !== "/" &&
      html`<small>from <${Name} text=${parentOf(item.path).slice(1)} /></small>`
    }
  </span>
  <span role="gridcell" class="size">${item.size > 0 && bytes(item.size)}</span>
  <span role="gridcell" class="time" title="Deleted ${moment(item.deleted)}"
    >${day(item.deleted)}</span
  >
`;

export function TrashPage() {
  const { value: items = NONE, reload, show } = useLoad(loadTrash);
  const selection = useSelection(items);
  useTitle("Trash");

  /** @param {TrashItem[]} some @returns {Action[]} */
  const actions = (some) => [
    { label: "Restore", icon: "restore", run: () => restore(some).then(reload) },
    { label: "Delete for good", icon: "trash", key: "Delete", run: () => purge(some).then(reload) },
  ];

  return html`<section class="view">
    ${
      selection.chosen.length
        ? html`<${SelectionBar} selection=${selection} actions=${actions(selection.chosen)} />`
        : html`<header class="toolbar">
            <h1>Trash</h1>
            ${
              items.length > 0 &&
              html`<${Button} onClick=${() => attempt(emptyTrash).then(reload)}>Empty the trash<//>`
            }
          </header>`
    }
    <${Collection}
      label="Trash"
      items=${items}
      layout="list"
      selection=${selection}
      cells=${cells}
      actions=${actions}
    >
      ${show(
        () =>
          html`<${Notice}
            icon="trash"
            title="The trash is empty"
            text="What you delete waits here for a while, and can be restored."
          />`,
      )}
    <//>
    <footer class="facts">
      ${items.length > 0 && `${count(items.length, "item")}, last deleted first`}
    </footer>
  </section>`;
}
