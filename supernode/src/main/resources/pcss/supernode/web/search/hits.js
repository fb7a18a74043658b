/** @import { Entry } from "../api/drive.js" */
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { changes } from "../api/changes.js";
import { API, get, withQuery } from "../api/http.js";
import { isWithin } from "../api/paths.js";

/** @typedef {Entry & {snippet?: string, highlights?: {start: number, end: number}[]}} Hit */
/**
 * @typedef {{url?: string, items: Hit[], total: number, next?: string | null, error?: unknown}}
 *   Found
 */

/** @param {import("../api/http.js").Query} query */
export const searchUrl = (query) => withQuery(`${API}/search`, query);

/**
 * The hits of a search, a page more with each call of `more`. The last search's stay in view until
 * this one's arrive, and an answer to an earlier one is dropped.
 *
 * @param {string} url
 */
export function useHits(url) {
  const [found, setFound] = useState(/** @type {Found} */ ({ items: [], total: 0 }));
  const asking = useRef(new AbortController());

  const load = useCallback(
    async (/** @type {string | null} */ cursor) => {
      asking.current.abort();
      const { signal } = (asking.current = new AbortController());
      try {
        const page = await get(withQuery(url, { cursor }), signal);
        if (!signal.aborted)
          setFound((last) => ({
            ...page,
            url,
            items: append(cursor ? last.items : [], page.items),
          }));
      } catch (error) {
        if (!signal.aborted) setFound({ url, items: [], total: 0, error });
      }
    },
    [url],
  );

  useEffect(() => {
    load(null);
    return () => asking.current.abort();
  }, [load]);

  useEffect(() => changes.subscribe((change) => setFound((last) => afterChange(last, change))), []);

  const isCurrent = found.url === url;
  const cursor = isCurrent ? found.next : null;
  const more = useCallback(() => cursor && load(cursor), [cursor, load]);
  return { ...found, isCurrent, more, retry: () => load(null) };
}

/**
 * An old cursor may repeat a hit.
 *
 * @param {Hit[]} items
 * @param {Hit[]} page
 */
function append(items, page) {
  const paths = new Set(items.map((hit) => hit.path));
  return [...items, ...page.filter((hit) => !paths.has(hit.path))];
}

/**
 * The index takes a moment to follow, so asking it again would not do.
 *
 * @param {Found} found
 * @param {import("../api/changes.js").Change} change
 */
function afterChange(found, { removed, added }) {
  const items = found.items.flatMap((hit) => {
    if (added && hit.path === (removed ?? added.path)) return [{ ...hit, ...added }];
    return removed && isWithin(hit.path, removed) ? [] : [hit];
  });
  return { ...found, items, total: found.total - found.items.length + items.length };
}
