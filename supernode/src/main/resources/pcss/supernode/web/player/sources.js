/** @import { Wish } from "./download.js" */
/** @import { Meter } from "./meter.js" */
/** @import { Source, Tracker } from "./tracker.js" */
import { hasStatus } from "../api/http.js";
import { download } from "./download.js";
import { now, SEGMENT_SECONDS } from "./stream.js";
import { unpack } from "./tracks.js";

const SHUNNED_SECONDS = 20;

/** Fetches each track from the tracker's source, or from another node if that one let us down. */
export class Sources {
  /**
   * Where each layer came from last.
   *
   * @type {Source[]}
   */
  used = [];
  /** Whether the last try for a base layer failed. */
  isFailing = false;
  /**
   * By URL.
   *
   * @type {Map<string, {at: number, name?: string, wasOnlySlow: boolean}>}
   */
  #lapses = new Map();
  #tracker;
  #meter;

  /** @param {Tracker} tracker @param {Meter} meter */
  constructor(tracker, meter) {
    this.#tracker = tracker;
    this.#meter = meter;
  }

  /** The names of those that failed lately. A slow one is not named: the fault may be our link's. */
  get unreachable() {
    return [...this.#lapses.keys()].flatMap((url) => {
      const lapse = this.#lapseOf(url);
      return lapse?.name && !lapse.wasOnlySlow ? [lapse.name] : [];
    });
  }

  /**
   * The track, or null if it did not come whole.
   *
   * @param {Wish} wish
   */
  async download(wish) {
    const layer = wish.track === "audio" ? 0 : wish.track;
    const source = this.#choose(layer);
    const askedAt = now();
    let track = null;
    let failed = false;
    try {
      const bytes = await download(source, this.#tracker.ticket, wish, this.#meter);
      unpack(bytes);
      track = bytes;
      this.used[layer] = source;
      this.#lapses.delete(source.url);
    } catch (error) {
      failed = !wish.signal.aborted && !(wish.isAwaited && hasStatus(error, 404));
    }
    if (failed || (!wish.isAwaited && now() - askedAt > SEGMENT_SECONDS)) {
      this.#lapses.set(source.url, { at: now(), name: source.name, wasOnlySlow: !failed });
    }
    if (failed) this.#tracker.hurry();
    if (layer === 0) this.isFailing = failed;
    return track;
  }

  /** @param {number} layer @param {Source} source another browser, from which it has come */
  noteUse(layer, source) {
    this.used[layer] = source;
    if (layer === 0) this.isFailing = false;
  }

  /**
   * The first with no lapse; else a slow one; else the one that failed longest ago.
   *
   * @param {number} layer
   */
  #choose(layer) {
    const planned = this.#tracker.sources ?? [];
    const nodes = this.#tracker.nodes.map(
      (url) => planned.find((source) => source.url === url) ?? { kind: "node", url },
    );
    /** @param {Source} source */
    const rank = ({ url }) => {
      const lapse = this.#lapseOf(url);
      return !lapse ? -2 : lapse.wasOnlySlow ? -1 : lapse.at;
    };
    const first = planned[layer]?.kind === "node" ? [planned[layer]] : [];
    return [...first, ...nodes].sort((a, b) => rank(a) - rank(b))[0];
  }

  /** @param {string} url */
  #lapseOf(url) {
    const lapse = this.#lapses.get(url);
    return lapse && now() - lapse.at < SHUNNED_SECONDS ? lapse : undefined;
  }
}
