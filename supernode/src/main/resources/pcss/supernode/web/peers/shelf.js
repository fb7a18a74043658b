/** @import { Bytes, Chunk } from "./chunks.js" */
import { matches } from "./chunks.js";
import { Lru } from "./lru.js";

const MOST = { bytes: 256 * 2 ** 20, count: 4000 };
const MOST_LINKS = 4;
const PREFIX = "pcss.chunks ";

/**
 * One link's chunks, kept across visits in the browser's cache storage. Where that is forbidden or
 * full, they are not kept. Each tab counts only what it has found there or added.
 */
export class Shelf {
  /** @type {Lru<number>} */
  #sizes = new Lru(MOST);
  #link;
  #onChange;
  #cache;

  /** @param {string} link @param {(hash: string, isHeld: boolean) => void} onChange */
  constructor(link, onChange) {
    this.#link = link;
    this.#onChange = onChange;
    this.#cache = this.#open().catch(() => null);
  }

  /** @param {string} link */
  static async discard(link) {
    try {
      await caches.delete(PREFIX + link);
    } catch {
      // Then nothing was kept.
    }
  }

  get hashes() {
    return this.#sizes.keys;
  }

  /**
   * The chunk, if it is here and still whole.
   *
   * @param {string} hash
   */
  async get(hash) {
    const cache = await this.#cache;
    const size = this.#sizes.get(hash);
    if (!cache || size === undefined) return null;
    try {
      const stored = await cache.match(this.#url(hash));
      const bytes = stored && new Uint8Array(await stored.arrayBuffer());
      if (bytes && (await matches(bytes, [{ hash, size }]))) return bytes;
    } catch {
      // As good as missing.
    }
    this.#sizes.delete(hash);
    this.#remove(cache, hash);
    return null;
  }

  /** @param {Chunk} chunk @param {Bytes} bytes */
  async put({ hash, size }, bytes) {
    const cache = await this.#cache;
    await cache?.put(`${this.#url(hash)}#${size}`, new Response(bytes)).then(
      () => this.#note(cache, hash, size),
      () => {},
    );
  }

  async #open() {
    const name = PREFIX + this.#link;
    const others = (await caches.keys()).filter((key) => key.startsWith(PREFIX) && key !== name);
    for (const oldest of others.slice(0, 1 - MOST_LINKS)) await caches.delete(oldest);
    const cache = await caches.open(name);
    for (const { url } of await cache.keys()) {
      const [hash, size] = url.slice(this.#url("").length).split("#");
      this.#note(cache, hash, Number(size));
    }
    return cache;
  }

  /** A key also carries the size, as a fragment, which a look-up ignores. @param {string} hash */
  #url(hash) {
    return `${this.#link}/${hash}`;
  }

  /** @param {Cache} cache @param {string} hash @param {number} size */
  #note(cache, hash, size) {
    for (const evicted of this.#sizes.put(hash, size, size)) this.#remove(cache, evicted);
    this.#onChange(hash, true);
  }

  /** @param {Cache} cache @param {string} hash */
  #remove(cache, hash) {
    cache.delete(this.#url(hash)).catch(() => {});
    this.#onChange(hash, false);
  }
}
