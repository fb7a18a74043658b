/** @import { Entry } from "../api/drive.js" */

/** @typedef {{by: "name" | "size" | "modified", descending: boolean}} Order */

const { compare } = new Intl.Collator(undefined, { numeric: true });

/** @param {Entry} a @param {Entry} b */
const foldersFirst = (a, b) => Number(b.type === "folder") - Number(a.type === "folder");

/** @param {Entry} a @param {Entry} b */
const byName = (a, b) => foldersFirst(a, b) || compare(a.name, b.name);

/**
 * Adds entries to a list that is in order of names. Comparing names is slow, so each new one is
 * placed by binary search.
 *
 * @param {Entry[]} sorted
 * @param {Entry[]} added
 */
export function merge(sorted, added) {
  const merged = [];
  let taken = 0;
  for (const entry of [...added].sort(byName)) {
    let low = taken;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (byName(sorted[middle], entry) <= 0) low = middle + 1;
      else high = middle;
    }
    while (taken < low) merged.push(sorted[taken++]);
    merged.push(entry);
  }
  return merged.concat(sorted.slice(taken));
}

/**
 * Reorders a list that is in order of names, which then settle ties.
 *
 * @param {Entry[]} sorted
 * @param {Order} order
 */
export function arrange(sorted, { by, descending }) {
  if (by === "name") return descending ? [...sorted].reverse().sort(foldersFirst) : sorted;
  const sign = descending ? -1 : 1;
  return sorted
    .map((entry) => ({ entry, key: by === "size" ? entry.size : Date.parse(entry.modified) }))
    .sort((a, b) => foldersFirst(a.entry, b.entry) || sign * (a.key - b.key))
    .map(({ entry }) => entry);
}
