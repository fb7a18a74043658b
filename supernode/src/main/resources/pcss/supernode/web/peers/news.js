/** @import { Coordinator } from "./coordinator.js" */
/** @import { Ledger } from "./ledger.js" */
import { throttled } from "../api/store.js";

const HASHES_PER_MESSAGE = 200;

/** Gathers what the coordinator should know, and tells it a few times a second at most. */
export class News {
  /** @type {Map<string, boolean>} */
  #held = new Map();
  #got = 0;
  #coordinator;
  #ledger;
  /** Call it when the ledger has changed. */
  touch = throttled(() => this.flush(), 300);

  /** @param {Coordinator} coordinator @param {() => Ledger | undefined} ledger */
  constructor(coordinator, ledger) {
    this.#coordinator = coordinator;
    this.#ledger = ledger;
  }

  /** @param {string} hash @param {boolean} isHeld */
  hold(hash, isHeld) {
    this.#held.set(hash, isHeld);
    this.touch();
  }

  /** @param {number} bytes that came from a peer, and were right */
  got(bytes) {
    this.#got += bytes;
    this.touch();
  }

  flush() {
    const coordinator = this.#coordinator;
    const totals = this.#ledger()?.totals;
    if (totals) {
      coordinator.send({ t: "ledger", downloaded: totals.downloaded, uploaded: totals.uploaded });
    }
    if (this.#got) coordinator.send({ t: "got", bytes: this.#got });
    this.#got = 0;
    for (const t of ["drop", "have"]) {
      const hashes = [...this.#held.keys()].filter(
        (hash) => this.#held.get(hash) === (t === "have"),
      );
      while (hashes.length) coordinator.send({ t, hashes: hashes.splice(0, HASHES_PER_MESSAGE) });
    }
    this.#held.clear();
  }
}
