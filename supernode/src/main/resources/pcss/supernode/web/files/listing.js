/** @import { Change } from "../api/changes.js" */
/** @import { Drive, Entry } from "../api/drive.js" */
import { useEffect, useMemo } from "preact/hooks";
import { changes } from "../api/changes.js";
import { hasStatus, pages } from "../api/http.js";
import { isWithin, join, parentOf } from "../api/paths.js";
import { Store, throttled, useStore } from "../ui/store.js";
import { merge } from "./order.js";

const KEPT_LISTINGS = 8;

/** A larger folder is listed again only on request, and not whenever the window gets the focus. */
const AUTO_REFRESH_ENTRIES = 5000;

/** @typedef {{entries: Entry[], folder?: Entry, complete: boolean, error?: unknown}} State */

/**
 * A folder's entries in order of names: shown as pages arrive, and then kept up with this page's
 * changes.
 */
class Listing {
  state = new Store(/** @type {State} */ ({ entries: [], complete: false }));
  scrollTop = 0;

  /**
   * What the server said.
   *
   * @type {State}
   */
  #listed = this.state.value;
  /**
   * Changes that a page still on its way may not know of; null for a removal.
   *
   * @type {Map<string, Entry | null>}
   */
  #changed = new Map();
  /** @type {AbortController | null} */
  #loading = null;
  #publishSoon = throttled(() => this.#publish(), 100);

  /** @param {Drive} drive @param {string} path */
  constructor(drive, path) {
    this.drive = drive;
    this.path = path;
  }

  /**
   * A listing that was complete stays in view until the new one is; if nobody asked, also when that
   * cannot be had.
   */
  async load({ unasked = false } = {}) {
    this.stop();
    const { signal } = (this.#loading = new AbortController());
    const wasComplete = this.#listed.complete;
    const asked = this.drive.entry(this.path, signal);
    asked.catch(() => {}); // The list fails too, and first.
    try {
      /** @type {Entry[]} */
      let entries = [];
      for await (const page of pages(this.drive.url("folders", this.path), signal)) {
        const folder = await asked;
        const isFirst = entries.length === 0;
        entries = merge(entries, page.items);
        if (wasComplete && page.next) continue;
        this.#listed = { entries, folder, complete: !page.next };
        if (isFirst) this.#publish();
        else this.#publishSoon();
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!unasked || !wasComplete || hasStatus(error, 404)) {
        this.#listed = { entries: [], complete: false, error };
        this.#changed.clear();
      }
    }
    this.#loading = null;
    this.#publish();
  }

  stop() {
    this.#loading?.abort();
    this.#loading = null;
    this.#publish();
  }

  /** @param {Change} change */
  apply({ removed, added }) {
    if (removed && parentOf(removed) === this.path) this.#changed.set(removed, null);
    if (added && parentOf(added.path) === this.path) this.#changed.set(added.path, added);
    else if (added && added.path !== this.path && isWithin(added.path, this.path)) {
      this.#expectFolderAbove(added);
    }
    if (this.#changed.size) this.#publishSoon();
  }

  /**
   * Writing a file makes the folders above it.
   *
   * @param {Entry} inner
   */
  #expectFolderAbove(inner) {
    const name = inner.path.slice(join(this.path, "").length).split("/")[0];
    const path = join(this.path, name);
    if (this.#changed.get(path) || this.state.value.entries.some((e) => e.path === path)) return;
    const modified = new Date().toISOString();
    this.#changed.set(path, { ...inner, path, name, modified, type: "folder", size: 0 });
  }

  #publish() {
    let state = this.#listed;
    if (this.#changed.size) {
      const kept = state.entries.filter((entry) => !this.#changed.has(entry.path));
      const added = [...this.#changed.values()].filter((entry) => entry !== null);
      state = { ...state, entries: merge(kept, added) };
    }
    if (!this.#loading) {
      this.#listed = state;
      this.#changed.clear();
    }
    this.state.set(state);
  }
}

/**
 * The folders last seen, by path, so that going back is instant. A page has one drive.
 *
 * @type {Map<string, Listing>}
 */
const recent = new Map();

changes.subscribe((change) => {
  for (const [path, listing] of recent) {
    if (change.removed && isWithin(path, change.removed)) recent.delete(path);
    else listing.apply(change);
  }
});

/** @param {Drive} drive @param {string} path */
export function useListing(drive, path) {
  const listing = useMemo(() => {
    const found = recent.get(path) ?? new Listing(drive, path);
    recent.delete(path);
    recent.set(path, found);
    if (recent.size > KEPT_LISTINGS) recent.delete([...recent.keys()][0]);
    return found;
  }, [drive, path]);

  useEffect(() => {
    const refresh = () =>
      listing.state.value.entries.length <= AUTO_REFRESH_ENTRIES && listing.load({ unasked: true });
    listing.load();
    addEventListener("focus", refresh);
    return () => {
      removeEventListener("focus", refresh);
      listing.stop();
    };
  }, [listing]);

  return { listing, ...useStore(listing.state) };
}
