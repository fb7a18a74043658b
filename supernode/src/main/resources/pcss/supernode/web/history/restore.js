import { changes } from "../api/changes.js";
import { ownDrive } from "../api/drive.js";
import { API, call, pages } from "../api/http.js";
import { runBatch } from "../collection/batch.js";

/**
 * @typedef {{id: string, path: string, name: string, type: string, size: number, deleted: string}}
 *   TrashItem
 */

/**
 * Puts each back where it was, with a number if its name has been taken.
 *
 * @param {TrashItem[]} items
 */
export function restore(items) {
  /** @param {TrashItem} item */
  async function restoreOne({ id, path }) {
    const to = await ownDrive.freePath(path);
    changes.set({ added: await call("POST", `/trash/${id}/restore`, to === path ? {} : { to }) });
  }
  // One at a time, newest first: a folder comes back before what was deleted from it earlier.
  return runBatch(items, restoreOne, { verb: "Restored", parallel: 1 });
}

/**
 * Restores what was last deleted at each path.
 *
 * @param {{path: string}[]} entries
 */
export async function restoreDeleted(entries) {
  const wanted = new Set(entries.map((entry) => entry.path));
  const found = [];
  for await (const page of pages(`${API}/trash`)) {
    found.push(...page.items.filter((item) => wanted.delete(item.path)));
    if (!wanted.size) break;
  }
  await restore(found);
  if (wanted.size) throw new Error(`${[...wanted][0]} is no longer in the trash.`);
}
