/** @typedef {keyof typeof WEIGHTS} Lapse */

/** At a sum of 1, a peer is avoided. A refusal is quick, and an honest one's ratio may force it. */
const WEIGHTS = { refused: 1 / 6, slow: 1 / 3, failed: 1, gone: 1 };
const SUCCESS = 1 / 12;
/** Light lapses that are closer together have one cause. */
const APART_MILLIS = 1000;
/** The tracker soon forgets one that is gone, and holds each complaint against its maker too. */
const AVOIDED_MILLIS = { usual: 60_000, gone: 12_000 };
const MOST_KNOWN = 200;

/** How other browsers have done. */
export class Standing {
  /** @type {Map<string, {sum: number, lapsedAt: number, avoidedUntil: number}>} */
  #records = new Map();

  get avoided() {
    return [...this.#records.keys()].filter((peer) => this.avoids(peer));
  }

  /** @param {string} peer */
  avoids(peer) {
    return (this.#records.get(peer)?.avoidedUntil ?? 0) > performance.now();
  }

  /** @param {string} peer @param {Lapse} lapse */
  blame(peer, lapse) {
    const now = performance.now();
    const record = this.#records.get(peer) ?? { sum: 0, lapsedAt: -Infinity, avoidedUntil: 0 };
    this.#records.set(peer, record);
    if (this.#records.size > MOST_KNOWN) this.#records.delete([...this.#records.keys()][0]);
    if (WEIGHTS[lapse] < 1 && now - record.lapsedAt < APART_MILLIS) return;
    record.lapsedAt = now;
    record.sum += WEIGHTS[lapse];
    if (record.sum < 0.99) return;
    record.sum = 0;
    record.avoidedUntil = now + AVOIDED_MILLIS[lapse === "gone" ? "gone" : "usual"];
  }

  /** @param {string} peer */
  succeed(peer) {
    const record = this.#records.get(peer);
    if (record) record.sum = Math.max(0, record.sum - SUCCESS);
  }
}
