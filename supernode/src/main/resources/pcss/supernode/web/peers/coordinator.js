/** @import { Chunk } from "./chunks.js" */
import { Pace } from "./pace.js";

/**
 * @typedef {object} Terms
 * @property {string} id this peer's, while the socket lasts
 * @property {RTCIceServer[]} iceServers
 * @property {number} uploadRatio
 * @property {number} uploadMaxBytes
 * @property {number} periodSeconds
 */

/**
 * @typedef {object} Listener
 * @property {(terms: Terms) => void} onWelcome
 * @property {(peer: string, data: any) => void} onSignal
 * @property {(peer: string) => void} onGone
 * @property {(isForGood: boolean) => void} onLost
 */

const LINK_ENDED = 4403;
const PATIENCE_MILLIS = 2000;
const RETRY_MILLIS = { least: 1000, most: 60_000 };
const MOST_WAITING = 500;

/** The socket to a link's coordinator, which is opened again until it is closed. */
export class Coordinator {
  /** Resolves when the first try has had its chance. @type {Promise<unknown>} */
  tried;
  #settle = () => {};
  /** @type {WebSocket | null} */
  #socket = null;
  /** Well within what the server takes. */
  #pace = new Pace(80, 200);
  /** @type {string[]} */
  #waiting = [];
  /** @type {Map<number, (peer: string | null) => void>} */
  #finds = new Map();
  #count = 0;
  /** While an answer is, nobody else is made to wait for one. */
  #isOverdue = false;
  #pause = RETRY_MILLIS.least;
  #timer = 0;
  #url;
  #listener;

  /** @param {string} link @param {Listener} listener */
  constructor(link, listener) {
    this.#url = `${link.replace(/^http/, "ws")}/peers`;
    this.#listener = listener;
    this.tried = new Promise((resolve) => (this.#settle = () => resolve(null)));
    setTimeout(this.#settle, PATIENCE_MILLIS);
    this.#connect();
  }

  /** It is lost if the socket is not open. @param {object} message */
  send(message) {
    if (this.#socket?.readyState !== WebSocket.OPEN || this.#waiting.length >= MOST_WAITING) return;
    if (this.#waiting.push(JSON.stringify(message)) === 1) this.#flush();
  }

  /**
   * A peer that holds the chunk and may send it, or null.
   *
   * @param {Chunk} chunk
   * @param {string[]} avoid
   * @returns {Promise<string | null>}
   */
  async find({ hash, size }, avoid) {
    if (this.#isOverdue) return null;
    const n = ++this.#count;
    this.send({ t: "find", n, hash, size, avoid });
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#isOverdue = this.#finds.delete(n);
        resolve(null);
      }, PATIENCE_MILLIS);
      this.#finds.set(n, (peer) => (clearTimeout(timer), resolve(peer)));
    });
  }

  close() {
    clearTimeout(this.#timer);
    if (this.#socket) this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket?.close();
    this.#socket = null;
    this.#waiting = [];
    this.#finds.forEach((answer) => answer(null));
    this.#finds.clear();
    this.#isOverdue = false;
    this.#settle();
  }

  #connect() {
    try {
      this.#socket = new WebSocket(this.#url);
    } catch {
      return this.close(); // The embedding page's policy forbids it.
    }
    const openedAt = performance.now();
    this.#socket.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    this.#socket.onclose = ({ code }) => {
      this.close();
      if (performance.now() - openedAt > RETRY_MILLIS.most) this.#pause = RETRY_MILLIS.least;
      if (code !== LINK_ENDED) {
        this.#timer = setTimeout(() => this.#connect(), this.#pause * (0.5 + Math.random() / 2));
        this.#pause = Math.min(2 * this.#pause, RETRY_MILLIS.most);
      }
      this.#listener.onLost(code === LINK_ENDED);
    };
  }

  /** @param {any} message */
  #hear(message) {
    if (message.t === "welcome") {
      this.#listener.onWelcome(message);
      this.#settle();
    } else if (message.t === "found") {
      this.#isOverdue = false;
      this.#finds.get(message.n)?.(message.peer);
      this.#finds.delete(message.n);
    } else if (message.t === "signal") this.#listener.onSignal(message.from, message.data);
    else if (message.t === "gone") this.#listener.onGone(message.peer);
  }

  #flush() {
    while (this.#waiting.length && this.#pace.allows()) {
      this.#socket?.send(/** @type {string} */ (this.#waiting.shift()));
    }
    if (this.#waiting.length) this.#timer = setTimeout(() => this.#flush(), 20);
  }
}
