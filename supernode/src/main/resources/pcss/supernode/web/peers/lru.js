/**
 * Keeps what was used last, up to a total size and a count.
 *
 * @template T
 */
export class Lru {
  /** @type {Map<string, {value: T, size: number}>} */
  #entries = new Map();
  #size = 0;
  #most;

  /** @param {{bytes: number, count: number}} most */
  constructor(most) {
    this.#most = most;
  }

  get keys() {
    return [...this.#entries.keys()];
  }

  /** @param {string} key */
  get(key) {
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.value;
  }

  /**
   * Returns the keys that had to go.
   *
   * @param {string} key
   * @param {T} value
   * @param {number} size
   */
  put(key, value, size) {
    this.delete(key);
    this.#entries.set(key, { value, size });
    this.#size += size;
    const evicted = [];
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= this.#most.bytes && this.#entries.size <= this.#most.count) break;
      this.delete(oldest);
      evicted.push(oldest);
    }
    return evicted;
  }

  /** @param {string} key */
  delete(key) {
    this.#size -= this.#entries.get(key)?.size ?? 0;
    this.#entries.delete(key);
  }
}
