/** @import { Terms } from "./coordinator.js" */

/** @typedef {{since: number, downloaded: number, uploaded: number}} Totals */

const TABLE = "totals";

/** @returns {Promise<IDBDatabase>} */
const openDatabase = () =>
  new Promise((resolve, reject) => {
    const request = indexedDB.open("pcss.ledger");
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
    request.onerror = reject;
  });

/**
 * What this browser has downloaded and uploaded for one server in the present period. Each change
 * is a transaction, so all tabs and visits together keep to the terms. A browser that cannot store
 * the totals uploads nothing.
 */
export class Ledger {
  /** @type {Totals | null} */
  totals = null;
  #database = openDatabase();
  /** The period in which something did not fit under the cap. */
  #cappedSince = NaN;
  #server;
  #terms;
  #onChange;

  /** @param {string} server @param {Terms} terms @param {() => void} onChange */
  constructor(server, terms, onChange) {
    this.#server = server;
    this.#terms = terms;
    this.#onChange = onChange;
  }

  /** Whether further downloads would allow no upload either. */
  get isSpent() {
    const { uploadRatio, uploadMaxBytes } = this.#terms;
    const { totals } = this;
    if (!totals || !uploadRatio) return true;
    return totals.since === this.#cappedSince || totals.uploaded >= uploadMaxBytes;
  }

  /** @param {number} bytes that were downloaded */
  credit(bytes) {
    return this.#update((totals) => {
      totals.downloaded += bytes;
      return true;
    });
  }

  /**
   * Books an upload, and resolves with whether it is allowed.
   *
   * @param {number} bytes
   */
  charge(bytes) {
    const { uploadRatio, uploadMaxBytes } = this.#terms;
    return this.#update((totals) => {
      const uploaded = totals.uploaded + bytes;
      if (uploaded > uploadMaxBytes) this.#cappedSince = totals.since;
      if (uploaded > Math.min(uploadRatio * totals.downloaded, uploadMaxBytes)) return false;
      totals.uploaded = uploaded;
      return true;
    });
  }

  close() {
    this.#database.then(
      (database) => database.close(),
      () => {},
    );
  }

  /** @param {(totals: Totals) => boolean} change */
  async #update(change) {
    let outcome = false;
    try {
      const database = await this.#database;
      const transaction = database.transaction(TABLE, "readwrite", { durability: "relaxed" });
      const table = transaction.objectStore(TABLE);
      const read = table.get(this.#server);
      read.onsuccess = () => {
        const isCurrent = Date.now() - read.result?.since < 1000 * this.#terms.periodSeconds;
        const totals = isCurrent ? read.result : { since: Date.now(), downloaded: 0, uploaded: 0 };
        outcome = change(totals);
        table.put((this.totals = totals), this.#server);
      };
      await new Promise((oncomplete, onabort) =>
        Object.assign(transaction, { oncomplete, onabort }),
      );
    } catch {
      this.totals = null;
      return false;
    }
    this.#onChange();
    return outcome;
  }
}
