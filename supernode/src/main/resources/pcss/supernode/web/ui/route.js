/** @import { Query } from "../api/http.js" */
import { withQuery } from "../api/http.js";
import { encodePath } from "../api/paths.js";
import { Store } from "./store.js";

/**
 * The place, as "#/PAGE/PATH?QUERY". It is in the fragment, so it works below a link's address too,
 * and file names stay out of proxies' logs.
 *
 * @typedef {{page: string, path: string, query: Record<string, string>}} Route
 */

/** @returns {Route} */
function parse() {
  const [, page, path, query] = /^#?\/?([^/?]*)([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const names = path.split("/").map(decode);
  return {
    page: page || "files",
    path: "/" + names.filter((name) => !/^\.{0,2}$/.test(name)).join("/"),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

/**
 * A typed address may hold a bare "%".
 *
 * @param {string} name
 */
function decode(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export const route = new Store(parse());
addEventListener("hashchange", () => route.set(parse()));

/** @param {string} page @param {string} [path] @param {Query} [query] */
export function href(page, path = "/", query = {}) {
  return withQuery(`#/${page}${path === "/" ? "" : encodePath(path)}`, query);
}

/**
 * The present place with some parameters changed.
 *
 * @param {Query} query
 */
export function hrefWith(query) {
  return href(route.value.page, route.value.path, { ...route.value.query, ...query });
}

/** @param {string} to */
export function navigate(to) {
  history.pushState({ from: hrefWith({}) }, "", to);
  route.set(parse());
}

/**
 * Goes there without a new step in the history.
 *
 * @param {string} to
 */
export function redirect(to) {
  history.replaceState(history.state, "", to);
  route.set(parse());
}

/**
 * Goes there by the back button, if that is where it leads.
 *
 * @param {string} to
 */
export function returnTo(to) {
  if (history.state?.from === to) history.back();
  else redirect(to);
}

/**
 * Navigates on a plain click, and leaves "open in a new tab" to the browser.
 *
 * @param {MouseEvent} event
 */
export function follow(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  navigate(/** @type {HTMLAnchorElement} */ (event.currentTarget).hash);
}
