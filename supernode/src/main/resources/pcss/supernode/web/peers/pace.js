/** Allows so many events a second, and a burst after a lull. */
export class Pace {
  #perSecond;
  #burst;
  #spare;
  #at = performance.now();

  /** @param {number} perSecond @param {number} burst */
  constructor(perSecond, burst) {
    this.#perSecond = perSecond;
    this.#spare = this.#burst = burst;
  }

  /** Counts one event, if it is allowed. */
  allows() {
    const now = performance.now();
    this.#spare = Math.min(this.#burst, this.#spare + ((now - this.#at) * this.#perSecond) / 1000);
    this.#at = now;
    if (this.#spare < 1) return false;
    this.#spare--;
    return true;
  }
}
