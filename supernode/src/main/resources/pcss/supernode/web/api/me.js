import { Store, throttled } from "../ui/store.js";
import { changes } from "./changes.js";
import { call } from "./http.js";

/**
 * @typedef {object} User
 * @property {string} name
 * @property {boolean} admin
 * @property {boolean} disabled
 * @property {number | null} quotaBytes
 * @property {number} usedBytes
 * @property {number} freeBytes
 */

/** Who is signed in; null until that is known, and on a link's page. */
export const me = new Store(/** @type {User | null} */ (null));

export async function loadMe() {
  me.set(await call("GET", "/me"));
}

// If this fails, the quota shown is old until the next change.
changes.subscribe(throttled(() => loadMe().catch(() => {}), 1500));
