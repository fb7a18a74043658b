/** @import { Bytes, Chunk } from "./chunks.js" */
/** @import { Terms } from "./coordinator.js" */
/** @import { Stock } from "./customer.js" */
import { originOf } from "../api/http.js";
import { matches } from "./chunks.js";
import { Coordinator } from "./coordinator.js";
import { Ledger } from "./ledger.js";
import { Neighbours } from "./neighbours.js";
import { News } from "./news.js";
import { Shelf } from "./shelf.js";

/** When so many have failed lately, the fault is likely this browser's network. */
const MOST_AVOIDED = 4;
/** The coordinator charges a peer for each pick, and only a ledger undoes those that came to nothing. */
const LEDGER_MILLIS = 5000;

/** This page as a peer among one link's visitors, until it is closed. */
export class Peer {
  /**
   * Set while the coordinator's socket is open.
   *
   * @type {{id: string, ledger: Ledger, neighbours: Neighbours} | null}
   */
  #session = null;
  /** Downloads that no ledger has seen yet. */
  #unbooked = 0;
  #reminder = 0;
  #link;
  #coordinator;
  #news;
  #shelf;
  #findTrack;

  /**
   * @param {string} link
   * @param {Stock["find"]} findTrack
   * @param {() => void} onEnd called if the link ends, or its owner turns peers off
   */
  constructor(link, findTrack, onEnd) {
    this.#link = link;
    this.#findTrack = findTrack;
    this.#coordinator = new Coordinator(link, {
      onWelcome: (terms) => this.#begin(terms),
      onSignal: (peer, data) => this.#session?.neighbours.hear(peer, data),
      onGone: (peer) => this.#session?.neighbours.lose(peer),
      onLost: (isForGood) => (isForGood ? onEnd() : this.#hangUp()),
    });
    this.#news = new News(this.#coordinator, () => this.#session?.ledger);
    this.#shelf = new Shelf(link, (hash, isHeld) => this.#news.hold(hash, isHeld));
  }

  /** Resolves when it has joined, or should be waited for no longer. */
  get tried() {
    return this.#coordinator.tried;
  }

  get id() {
    return this.#session?.id;
  }

  get mayUpload() {
    return this.#session?.ledger.isSpent === false;
  }

  get avoided() {
    return this.#session?.neighbours.standing.avoided.slice(-MOST_AVOIDED) ?? [];
  }

  /**
   * A file's chunk from the shelf, a peer or the origin. Rejects if the origin's is wrong too.
   *
   * @param {Chunk} chunk
   * @param {() => Promise<Bytes>} fromOrigin
   * @param {AbortSignal} signal
   */
  async obtain(chunk, fromOrigin, signal) {
    const kept = await this.#shelf.get(chunk.hash);
    if (kept) return kept;
    await this.tried;
    const { avoided } = this;
    const isWorthAsking = this.#session && avoided.length < MOST_AVOIDED;
    const holder = isWorthAsking && (await this.#coordinator.find(chunk, avoided));
    let bytes = holder && (await this.ask(holder, { hash: chunk.hash }, [chunk], signal));
    if (!bytes) {
      bytes = await fromOrigin();
      if (!(await matches(bytes, [chunk]))) throw new Error("The file has changed.");
      this.credit(bytes.length);
    }
    await this.#shelf.put(chunk, bytes);
    return bytes;
  }

  /** @type {Neighbours["ask"]} */
  async ask(...request) {
    const bytes = await this.#session?.neighbours.ask(...request);
    if (!bytes) return null;
    this.#news.got(bytes.length);
    this.credit(bytes.length);
    return bytes;
  }

  /** @param {number} bytes that were downloaded, which allows uploads */
  credit(bytes) {
    this.#unbooked += bytes;
    if (!this.#session) return;
    this.#session.ledger.credit(this.#unbooked);
    this.#unbooked = 0;
  }

  close() {
    this.#news.flush();
    this.#coordinator.close();
    this.#hangUp();
  }

  /** @param {Terms} terms */
  #begin(terms) {
    const ledger = new Ledger(originOf(this.#link), terms, this.#news.touch);
    const neighbours = new Neighbours(this.#coordinator, terms, {
      find: (ask, signal) =>
        typeof ask.hash === "string" ? this.#shelf.get(ask.hash) : this.#findTrack(ask, signal),
      charge: (bytes) => ledger.charge(bytes),
    });
    this.#session = { id: terms.id, ledger, neighbours };
    this.#reminder = setInterval(this.#news.touch, LEDGER_MILLIS);
    this.credit(0);
    for (const hash of this.#shelf.hashes) this.#news.hold(hash, true);
  }

  /** Without the socket, this page would not hear that the link has ended. */
  #hangUp() {
    clearInterval(this.#reminder);
    this.#session?.neighbours.close();
    this.#session?.ledger.close();
    this.#session = null;
  }
}
