/** @import { Drive, Entry } from "../api/drive.js" */
import { useMemo } from "preact/hooks";
import { hasStatus } from "../api/http.js";
import { nameOf, parentOf } from "../api/paths.js";
import { Collection } from "../collection/collection.js";
import { SelectionBar, useSelection } from "../collection/selection.js";
import { Preview } from "../preview/preview.js";
import { useSharedPaths } from "../shares/sharing.js";
import { Button } from "../ui/controls.js";
import { bytes, count } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Failure, Notice, Spinner, useTitle } from "../ui/page.js";
import { href, navigate } from "../ui/route.js";
import { useStore } from "../ui/store.js";
import { upload } from "../uploads/queue.js";
import { picked } from "../uploads/sources.js";
import { actionsFor } from "./actions.js";
import { EntryCells, hrefOf } from "./cells.js";
import { dragSource, dropTarget } from "./dragging.js";
import { mostlyPictures } from "./kinds.js";
import { useListing } from "./listing.js";
import { isSharedWithMe } from "./operations.js";
import { arrange } from "./order.js";
import { ColumnHeads, FolderToolbar, gridView, sortOrder } from "./toolbar.js";

/**
 * One folder of a drive. Give it the path as its key.
 *
 * @param {{drive: Drive, path: string}} props
 */
export function Browser({ drive, path }) {
  const { listing, entries, folder, complete, error } = useListing(drive, path);
  const order = useStore(sortOrder);
  const grid = useStore(gridView) ?? mostlyPictures(entries);
  const items = useMemo(() => arrange(entries, order), [entries, order]);
  const size = useMemo(() => entries.reduce((sum, entry) => sum + entry.size, 0), [entries]);
  const selection = useSelection(items);
  const sharedPaths = useSharedPaths(drive);
  const writable = !drive.isLink && folder !== undefined && folder.writable !== false;
  const refresh = () => listing.load();
  useTitle(nameOf(path) || drive.name);

  /** @param {Entry[]} some */
  const actions = (some) => actionsFor(drive, some, complete && some.length === items.length);

  /** @param {Entry} entry */
  const rowProps = (entry) => ({
    ...(writable &&
      !isSharedWithMe(entry) &&
      dragSource(() => (selection.has(entry) ? selection.chosen : [entry]))),
    ...(writable && entry.type === "folder" && entry.writable !== false && dropTarget(entry.path)),
  });

  /** @param {Entry} entry */
  const cells = (entry) =>
    html`<${EntryCells}
      drive=${drive}
      entry=${entry}
      large=${grid}
      shared=${sharedPaths.has(entry.path)}
    />`;

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const inList = /** @type {Element} */ (event.target).matches(".collection");
    if (event.key === "Backspace" && inList && !event.defaultPrevented && path !== "/") {
      navigate(href("files", parentOf(path)));
    }
  }

  function instead() {
    if (hasStatus(error, 404, 409)) {
      return html`<${Notice}
        icon="folder"
        title="There is no such folder"
        text="It may have been moved, deleted or unshared."
      >
        <a class="button" href=${href("files")}>Go to the top</a>
      <//>`;
    }
    if (error) return html`<${Failure} error=${error} retry=${refresh} />`;
    if (!complete) return html`<${Spinner} />`;
    return html`<${Notice}
      icon="folder"
      title="This folder is empty"
      text=${writable && "Drop files or whole folders here."}
    >
      ${
        writable &&
        html`<${Button} icon="upload" onClick=${() => upload(path, picked(false))}>Upload files<//>`
      }
    <//>`;
  }

  const facts = [
    count(entries.length, "item") + (complete ? "" : " so far…"),
    size > 0 && bytes(size),
    folder?.owner && `shared by ${folder.owner}${folder.writable ? "" : ", read-only"}`,
  ];
  return html`
    <section class="view" onKeyDown=${onKeyDown} ...${writable && dropTarget(path)}>
      ${
        selection.chosen.length
          ? html`<${SelectionBar} selection=${selection} actions=${actions(selection.chosen)} />`
          : html`<${FolderToolbar}
              drive=${drive}
              path=${path}
              folder=${folder}
              grid=${grid}
              writable=${writable}
              refresh=${refresh}
            />`
      }
      ${!grid && items.length > 0 && html`<${ColumnHeads} selection=${selection} />`}
      <${Collection}
        label="Files"
        items=${items}
        layout=${grid ? "grid" : "list"}
        selection=${selection}
        memory=${listing}
        cells=${cells}
        rowProps=${rowProps}
        actions=${actions}
        onOpen=${(/** @type {Entry} */ entry) => navigate(hrefOf(entry))}
      >
        ${instead()}
      <//>
      <footer class="facts">${folder && facts.filter(Boolean).join(" · ")}</footer>
    </section>
    <${Preview} drive=${drive} among=${items} />
  `;
}
