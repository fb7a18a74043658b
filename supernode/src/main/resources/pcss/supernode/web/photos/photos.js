/** @import { Entry } from "../api/drive.js" */
import { ownDrive } from "../api/drive.js";
import { Collection } from "../collection/collection.js";
import { SelectionBar, useSelection } from "../collection/selection.js";
import { actionsFor } from "../files/actions.js";
import { EntryCells, hrefOf } from "../files/cells.js";
import { Preview } from "../preview/preview.js";
import { searchUrl, useHits } from "../search/hits.js";
import { count } from "../ui/format.js";
import { html } from "../ui/html.js";
import { Failure, Notice, Spinner, useTitle } from "../ui/page.js";
import { navigate } from "../ui/route.js";

const NEWEST_FIRST = searchUrl({ type: "image,video", limit: 200 });

/** The pictures and videos of all folders. */
export function PhotosPage() {
  const { items, total, error, isCurrent, more, retry } = useHits(NEWEST_FIRST);
  const selection = useSelection(items);
  useTitle("Photos");

  function instead() {
    if (error) return html`<${Failure} error=${error} retry=${retry} />`;
    if (!isCurrent) return html`<${Spinner} />`;
    return html`<${Notice}
      icon="image"
      title="No photos yet"
      text="Pictures and videos from all your folders appear here, newest first."
    />`;
  }

  return html`
    <section class="view">
      ${
        selection.chosen.length
          ? html`<${SelectionBar}
              selection=${selection}
              actions=${actionsFor(ownDrive, selection.chosen)}
            />`
          : html`<header class="toolbar"><h1>Photos</h1></header>`
      }
      <${Collection}
        label="Photos"
        items=${items}
        layout="photos"
        selection=${selection}
        onNearEnd=${more}
        cells=${(/** @type {Entry} */ entry) =>
          html`<${EntryCells} drive=${ownDrive} entry=${entry} large />`}
        actions=${(/** @type {Entry[]} */ some) => actionsFor(ownDrive, some)}
        onOpen=${(/** @type {Entry} */ entry) => navigate(hrefOf(entry))}
      >
        ${instead()}
      <//>
      <footer class="facts">${total > 0 && count(total, "item")}</footer>
    </section>
    <${Preview} drive=${ownDrive} among=${items} />
  `;
}
