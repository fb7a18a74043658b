/** @import { Line } from "./call.js" */
/** @import { Bytes } from "./chunks.js" */
import { Call, HEADER_BYTES, MOST_ASKS, PART_BYTES } from "./call.js";
import { Pace } from "./pace.js";

/**
 * @typedef {object} Stock what this browser has for others
 * @property {(ask: Record<string, unknown>, signal: AbortSignal) => Promise<Bytes | null>} find
 * @property {(bytes: number) => Promise<boolean>} charge books an upload, if it is allowed
 */

/** Another browser that asks this one. */
export class Customer {
  call;
  /** @type {Map<number, AbortController>} */
  #asks = new Map();
  #pace = new Pace(200, 400);
  /** Answers go out one after the other. */
  #turn = Promise.resolve();
  #stock;
  #onAbuse;

  /** @param {Line} line @param {Stock} stock @param {() => void} onAbuse */
  constructor(line, stock, onAbuse) {
    this.#stock = stock;
    this.#onAbuse = onAbuse;
    const onClose = () => {
      line.onClose();
      this.#asks.forEach((control) => control.abort());
    };
    this.call = new Call({ ...line, onClose }, (message) => this.#hear(message));
  }

  /** @param {ArrayBuffer | Record<string, any> | null} message */
  #hear(message) {
    if (!message || message instanceof ArrayBuffer || !this.#pace.allows()) return this.#onAbuse();
    if (message.cancel) return this.#asks.get(message.n)?.abort();
    if (this.#asks.has(message.n) || this.#asks.size >= MOST_ASKS) return this.#onAbuse();
    this.#serve(message);
  }

  /** @param {Record<string, any>} ask */
  async #serve(ask) {
    const control = new AbortController();
    this.#asks.set(ask.n, control);
    const bytes = await this.#stock.find(ask, control.signal);
    await this.call.opened;
    this.#turn = this.#turn.then(() => this.#send(ask.n, bytes, control.signal));
  }

  /** @param {number} n @param {Bytes | null} bytes @param {AbortSignal} signal */
  async #send(n, bytes, signal) {
    if (bytes && !signal.aborted && (await this.#stock.charge(bytes.length))) {
      for (let at = 0; !signal.aborted; at += PART_BYTES) {
        const part = bytes.subarray(at, at + PART_BYTES);
        const message = new Uint8Array(HEADER_BYTES + part.length);
        new DataView(message.buffer).setUint32(0, n);
        message.set(part, HEADER_BYTES);
        if (at + PART_BYTES >= bytes.length) {
          this.#asks.delete(n);
          return this.call.pour(message);
        }
        await this.call.pour(message);
      }
    }
    this.#asks.delete(n);
    this.call.say({ n });
  }
}
