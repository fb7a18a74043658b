/** @import { Line } from "./call.js" */
/** @import { Bytes } from "./chunks.js" */
/** @import { Lapse } from "./standing.js" */
import { Call, HEADER_BYTES, MOST_ASKS, PART_BYTES } from "./call.js";

/**
 * @typedef {object} Ask
 * @property {Bytes} bytes
 * @property {number} filled
 * @property {(bytes: Bytes | null) => void} answer
 * @property {(count: number) => void} [onBytes]
 * @property {boolean} [isSent]
 * @property {boolean} [isDropped] its answer was null, and what still comes is of no use
 */

/** While something is asked, a supplier may fall this far behind the least rate. */
const SLACK_MILLIS = 2000;
const LEAST_BYTES_PER_MILLI = 125;
/** How long one that fell behind has to catch up, during which it is asked nothing. */
const GRACE_MILLIS = 6000;

/** Another browser that this one asks. */
export class Supplier {
  call;
  /** Those that have not ended at the other side. @type {Map<number, Ask>} */
  #asks = new Map();
  #count = 0;
  #dueAt = 0;
  #timer = 0;
  #isLate = false;
  #onLapse;

  /** @param {Line} line @param {(lapse: Lapse) => void} onLapse */
  constructor(line, onLapse) {
    this.#onLapse = onLapse;
    const onClose = () => {
      line.onClose();
      if (this.#asks.size) onLapse("slow");
      for (const n of this.#asks.keys()) this.#end(n, null);
    };
    this.call = new Call({ ...line, onClose }, (message) => this.#hear(message));
    this.call.dial();
  }

  get isIdle() {
    return !this.#asks.size;
  }

  /**
   * That many bytes, unchecked, or soon null.
   *
   * @param {object} what
   * @param {number} size
   * @param {AbortSignal} signal a time-out counts against the supplier
   * @param {(count: number) => void} [onBytes]
   * @returns {Promise<Bytes | null>}
   */
  async ask(what, size, signal, onBytes) {
    if (this.#isLate || this.#asks.size >= MOST_ASKS || signal.aborted) return null;
    if (this.isIdle) this.#allow(performance.now() + SLACK_MILLIS);
    const n = ++this.#count;
    const giveUp = () => {
      const isToBlame = this.#asks.get(n)?.isSent && signal.reason?.name === "TimeoutError";
      this.#drop(n);
      if (isToBlame) this.#onLapse("slow");
    };
    signal.addEventListener("abort", giveUp);
    const bytes = await new Promise((answer) => {
      /** @type {Ask} */
      const ask = { bytes: new Uint8Array(size), filled: 0, answer, onBytes };
      this.#asks.set(n, ask);
      this.call.opened.then(() => {
        if (ask.isDropped || this.call.isClosed) return this.#end(n, null);
        ask.isSent = true;
        this.call.say({ ...what, n });
      });
    });
    signal.removeEventListener("abort", giveUp);
    return bytes;
  }

  /** @param {ArrayBuffer | Record<string, any> | null} message */
  #hear(message) {
    const isPart = message instanceof ArrayBuffer;
    const n = isPart ? new DataView(message).getUint32(0) : message?.n;
    const ask = this.#asks.get(n);
    if (!ask) return this.#onLapse("failed");
    if (!isPart) {
      this.#end(n, null);
      return ask.isDropped || this.#onLapse("refused");
    }
    const part = new Uint8Array(message, HEADER_BYTES);
    const missing = ask.bytes.length - ask.filled;
    // Only the last part may be short, or a flood of tiny ones could keep this page busy.
    if (part.length !== Math.min(missing, PART_BYTES)) return this.#onLapse("failed");
    ask.bytes.set(part, ask.filled);
    ask.filled += part.length;
    if (!ask.isDropped) ask.onBytes?.(part.length);
    const isLast = part.length === missing;
    if (!this.#isLate) {
      const earned = isLast ? SLACK_MILLIS : part.length / LEAST_BYTES_PER_MILLI;
      this.#allow(Math.min(this.#dueAt + earned, performance.now() + SLACK_MILLIS));
    }
    if (isLast) this.#end(n, ask.bytes);
  }

  /** @param {number} until */
  #allow(until) {
    this.#dueAt = until;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fallBehind(), until - performance.now());
  }

  #fallBehind() {
    if (this.#isLate) return this.#onLapse("failed");
    this.#isLate = true;
    this.#allow(performance.now() + GRACE_MILLIS);
    for (const n of this.#asks.keys()) this.#drop(n);
    this.#onLapse("slow");
  }

  /** @param {number} n */
  #drop(n) {
    const ask = this.#asks.get(n);
    if (!ask || ask.isDropped) return;
    ask.isDropped = true;
    ask.answer(null);
    if (ask.isSent) this.call.say({ n, cancel: true });
  }

  /** @param {number} n @param {Bytes | null} bytes */
  #end(n, bytes) {
    this.#asks.get(n)?.answer(bytes);
    this.#asks.delete(n);
    if (!this.isIdle) return;
    clearTimeout(this.#timer);
    this.#isLate = false;
  }
}
