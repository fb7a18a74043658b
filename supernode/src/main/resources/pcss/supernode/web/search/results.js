/** @import { Hit } from "./hits.js" */
import { ownDrive } from "../api/drive.js";
import { parentOf } from "../api/paths.js";
import { actionsFor } from "../files/actions.js";
import { hrefOf } from "../files/cells.js";
import { Thumbnail } from "../files/thumbnail.js";
import { Preview } from "../preview/preview.js";
import { Button, Name } from "../ui/controls.js";
import { bytes, count, day, visible } from "../ui/format.js";
import { html } from "../ui/html.js";
import { MenuButton } from "../ui/menu.js";
import { Failure, Notice, Page, Spinner } from "../ui/page.js";
import { follow, href } from "../ui/route.js";
import { Filters, requestOf } from "./filters.js";
import { useHits } from "./hits.js";

/** @param {{place: import("../ui/route.js").Route}} props */
export function SearchPage({ place }) {
  const url = requestOf(place);
  return html`<${Page} title="Search">
    <${Filters} place=${place} />
    ${
      url
        ? html`<${Results} url=${url} />`
        : html`<${Notice}
            icon="search"
            title="Search names and contents"
            text=${'Type some words. You can also use "a phrase", -without, type:pdf, size:>10mb or after:2025.'}
          />`
    }
  <//>`;
}

/** @param {Hit} hit */
function marked({ snippet = "", highlights = [] }) {
  const parts = highlights.flatMap(({ start, end }, index) => [
    snippet.slice(highlights[index - 1]?.end ?? 0, start),
    html`<mark>${snippet.slice(start, end)}</mark>`,
  ]);
  return [...parts, snippet.slice(highlights.at(-1)?.end ?? 0)];
}

/** @param {Hit} hit */
function line(hit) {
  const folder = parentOf(hit.path);
  return html`<li key=${hit.path} class="line hit">
    <${Thumbnail} entry=${hit} drive=${ownDrive} />
    <div class="line-text">
      <a href=${hrefOf(hit)} onClick=${follow}><${Name} text=${hit.name} /></a>
      ${hit.snippet && hit.snippet !== hit.name && html`<p dir="auto">${marked(hit)}</p>`}
      <small>
        <a href=${href("files", folder)} tabindex="-1"
          ><${Name} text=${folder === "/" ? ownDrive.name : folder.slice(1)}
        /></a>
        ${hit.type === "file" && ` · ${bytes(hit.size)}`}${` · ${day(hit.modified)}`}
      </small>
    </div>
    <${MenuButton}
      icon="more"
      label="Actions for ${visible(hit.name)}"
      actions=${actionsFor(ownDrive, [hit])}
    />
  </li>`;
}

/** @param {KeyboardEvent} event */
function step(event) {
  const hit = /** @type {Element} */ (event.target).closest(".hit");
  const next = { ArrowDown: hit?.nextElementSibling, ArrowUp: hit?.previousElementSibling }[
    event.key
  ];
  if (!next) return;
  event.preventDefault();
  next.querySelector("a")?.focus();
}

/** @param {{url: string}} props */
function Results({ url }) {
  const { items, total, next, error, isCurrent, more, retry } = useHits(url);
  function content() {
    if (!isCurrent && !items.length) return html`<${Spinner} />`;
    if (error) return html`<${Failure} error=${error} retry=${retry} />`;
    if (!items.length && !next) {
      return html`<${Notice}
        icon="search"
        title="Nothing found"
        text="Try fewer words or filters. A new file takes a few seconds to appear."
      />`;
    }
    return html`
      <p class="muted" role="status">${count(total, "result")}</p>
      <ul aria-label="Results" aria-busy=${!isCurrent} onKeyDown=${step}>
        ${items.map(line)}
      </ul>
      ${next && html`<${Button} onClick=${more}>Show more<//>`}
    `;
  }
  return html`<div>${content()}</div>
    <${Preview} drive=${ownDrive} among=${items} />`;
}
