/** @import { Route } from "../ui/route.js" */
import { nameOf } from "../api/paths.js";
import { quoted } from "../ui/format.js";
import { html } from "../ui/html.js";
import { hrefWith, redirect } from "../ui/route.js";
import { searchUrl } from "./hits.js";

const PAGE = 40;
const DAY_MILLIS = 24 * 3600_000;

/**
 * Each option is a value in the address, and its label.
 *
 * @type {Record<string, [string, string][]>}
 */
const FILTERS = {
  Type: [
    ["", "Any type"],
    ["folder", "Folders"],
    ["document", "Documents"],
    ["pdf", "PDFs"],
    ["spreadsheet", "Spreadsheets"],
    ["presentation", "Presentations"],
    ["text", "Text"],
    ["image", "Pictures"],
    ["video", "Videos"],
    ["audio", "Audio"],
    ["mail", "Mail"],
    ["archive", "Archives"],
  ],
  Modified: [
    ["", "Any time"],
    ["0", "Today"],
    ["7", "Last 7 days"],
    ["30", "Last 30 days"],
    ["365", "Last 12 months"],
  ],
  Size: [
    ["", "Any size"],
    ["-1000000", "Up to 1 MB"],
    ["1000000-", "From 1 MB"],
    ["100000000-", "From 100 MB"],
    ["1000000000-", "From 1 GB"],
  ],
};

/**
 * Lets the last word be unfinished, unless it is a filter, an exclusion or in a phrase. One letter
 * alone would be slow.
 *
 * @param {string} words
 */
function asTyped(words) {
  const inPhrase = words.split('"').length % 2 === 0;
  const endsInWord = /(^|\s)(?!-)[^\s:"]*[\p{L}\p{N}]$/u.test(words);
  return endsInWord && !inPhrase && words.length > 1 ? `${words}*` : words;
}

/**
 * The request for what the address asks; null if it asks nothing. Its path is where the search
 * began.
 *
 * @param {Route} place
 */
export function requestOf({ path, query }) {
  const [minSize, maxSize] = (query.size ?? "").split("-");
  const since = new Date(new Date().setHours(0, 0, 0, 0) - Number(query.modified) * DAY_MILLIS);
  const asked = {
    q: asTyped((query.q ?? "").trimStart()),
    type: query.type,
    after: since.toJSON(),
    folder: query.where && path,
    minSize,
    maxSize,
  };
  return Object.values(asked).some(Boolean) ? searchUrl({ ...asked, limit: PAGE }) : null;
}

/** @param {{place: Route}} props */
export function Filters({ place }) {
  const filters = Object.entries(FILTERS);
  if (place.path !== "/") {
    filters.unshift([
      "Where",
      [
        ["", "Everywhere"],
        ["here", `In ${quoted(nameOf(place.path))}`],
      ],
    ]);
  }
  return html`<div class="filters">
    ${filters.map(([label, options]) => {
      const key = label.toLowerCase();
      const value = place.query[key] ?? "";
      return html`<select
        key=${key}
        aria-label=${label}
        class=${value ? "set" : ""}
        value=${value}
        onChange=${(event) => redirect(hrefWith({ [key]: event.currentTarget.value }))}
      >
        ${options.map(([option, text]) => html`<option value=${option}>${text}</option>`)}
      </select>`;
    })}
  </div>`;
}
