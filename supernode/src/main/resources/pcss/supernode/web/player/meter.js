import { now } from "./stream.js";

/** Older samples are dropped, so that a slow spell is soon forgotten. */
const MEMORY_SECONDS = 4;
/** The newest samples that took this long decide alone, so that a drop shows soon. */
const ENOUGH_SECONDS = 1;
const JITTER_SECONDS = 0.01;
const FASTEST = 1e9;

/**
 * Measures bandwidth over the time in which anything is being downloaded. The round trip is left
 * out: it is most of the time that a base layer takes, and would hide that there is room for more.
 */
export class Meter {
  /** @type {{at: number, bits: number, seconds: number}[]} */
  #samples = [];
  /** @type {number[]} */
  #roundTrips = [];
  #downloads = 0;
  #countedUntil = 0;

  /** @param {number} seconds from a request to the start of its answer */
  roundTrip(seconds) {
    this.#roundTrips = [...this.#roundTrips.slice(-30), seconds];
  }

  /** A download starts, with its request or else with its answer. Call `end` when it is over. */
  begin(withRequest = true) {
    const wait = withRequest && this.#roundTrips.length ? Math.min(...this.#roundTrips) : 0;
    if (!this.#downloads++) this.#countedUntil = now() + wait + JITTER_SECONDS;
  }

  /** @param {number} bytes */
  count(bytes) {
    const at = now();
    this.#samples = this.#samples.filter((sample) => at - sample.at < MEMORY_SECONDS);
    this.#samples.unshift({ at, bits: 8 * bytes, seconds: Math.max(0, at - this.#countedUntil) });
    this.#countedUntil = Math.max(at, this.#countedUntil);
  }

  end() {
    this.#downloads--;
  }

  /** In bit/s, as of the last download; 0 before the first. */
  get bandwidth() {
    let [bits, seconds] = [0, 0];
    for (const sample of this.#samples) {
      bits += sample.bits;
      seconds += sample.seconds;
      if (seconds >= ENOUGH_SECONDS) break;
    }
    return bits && Math.ceil(Math.min(bits / seconds, FASTEST));
  }

  /** The bit/s that arrived lately, counting idle time too. */
  get received() {
    const recent = this.#samples.filter((sample) => now() - sample.at < MEMORY_SECONDS);
    return Math.round(recent.reduce((sum, sample) => sum + sample.bits, 0) / MEMORY_SECONDS);
  }

  get isStale() {
    return now() - (this.#samples[0]?.at ?? 0) > MEMORY_SECONDS;
  }
}
