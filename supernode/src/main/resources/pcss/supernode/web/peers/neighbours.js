/** @import { Line } from "./call.js" */
/** @import { Chunk } from "./chunks.js" */
/** @import { Coordinator, Terms } from "./coordinator.js" */
/** @import { Stock } from "./customer.js" */
import { matches, sizeOf } from "./chunks.js";
import { Customer } from "./customer.js";
import { Pace } from "./pace.js";
import { Standing } from "./standing.js";
import { Supplier } from "./supplier.js";

const MOST = { suppliers: 8, customers: 16 };
/** A call that is quiet for so long makes room for another, or is closed anyway. */
const QUIET_MILLIS = { yields: 10_000, ends: 60_000 };

/** The calls to and from other browsers, for as long as one socket to the coordinator lasts. */
export class Neighbours {
  /** Of suppliers. Customers are judged apart, so that none can make this peer shun the others. */
  standing = new Standing();
  #abusers = new Standing();
  /** By peer, with the number of the call. @type {Map<string, Supplier & {number?: number}>} */
  #suppliers = new Map();
  /** @type {Map<string, Customer & {number?: number}>} */
  #customers = new Map();
  /** A browser makes only so many connections in a page's life. */
  #answering = new Pace(1, MOST.customers);
  #count = 0;
  #sweeper = setInterval(() => this.#sweep(QUIET_MILLIS.ends), QUIET_MILLIS.yields);
  #isClosed = false;
  #coordinator;
  #terms;
  #stock;

  /** @param {Coordinator} coordinator @param {Terms} terms @param {Stock} stock */
  constructor(coordinator, terms, stock) {
    this.#coordinator = coordinator;
    this.#terms = terms;
    this.#stock = stock;
  }

  /**
   * What the peer has, if that comes soon and is these chunks; else null.
   *
   * @param {string} peer
   * @param {object} what
   * @param {Chunk[]} chunks
   * @param {AbortSignal} signal
   * @param {(count: number) => void} [onBytes]
   */
  async ask(peer, what, chunks, signal, onBytes) {
    if (this.#isClosed || peer === this.#terms.id || this.standing.avoids(peer)) return null;
    const supplier = this.#suppliers.get(peer) ?? this.#dial(peer);
    const bytes = await supplier?.ask(what, sizeOf(chunks), signal, onBytes);
    if (!bytes) return null;
    if (!(await matches(bytes, chunks))) return (this.#blame(peer, "failed"), null);
    this.standing.succeed(peer);
    return bytes;
  }

  /** @param {string} peer @param {any} data anything at all */
  hear(peer, data) {
    if (!Number.isSafeInteger(data?.call)) return;
    const known = (data.isCustomer ? this.#customers : this.#suppliers).get(peer);
    if (known?.number === data.call) known?.call.hear(data);
    else if (data.isCustomer && data.sdp) this.#answer(peer, data.call)?.call.hear(data);
  }

  /** @param {string} peer */
  lose(peer) {
    this.#customers.get(peer)?.call.close();
    if (this.#suppliers.has(peer)) this.#blame(peer, "gone");
  }

  close() {
    this.#isClosed = true;
    clearInterval(this.#sweeper);
    this.#sweep(-1);
  }

  /** @param {string} peer @param {import("./standing.js").Lapse} lapse */
  #blame(peer, lapse) {
    this.standing.blame(peer, lapse);
    if (this.standing.avoids(peer)) this.#suppliers.get(peer)?.call.close();
  }

  /** @param {string} peer */
  #dial(peer) {
    if (this.#suppliers.size >= MOST.suppliers) {
      [...this.#suppliers.values()]
        .filter((supplier) => supplier.isIdle)
        .sort((a, b) => a.call.usedAt - b.call.usedAt)[0]
        ?.call.close();
    }
    if (this.#suppliers.size >= MOST.suppliers) return null;
    const onLapse = this.#blame.bind(this, peer);
    return this.#add(this.#suppliers, peer, ++this.#count, (line) => new Supplier(line, onLapse));
  }

  /** @param {string} peer @param {number} number */
  #answer(peer, number) {
    if (this.#abusers.avoids(peer)) return null;
    const onAbuse = () => {
      this.#abusers.blame(peer, "failed");
      this.#customers.get(peer)?.call.close();
    };
    this.#customers.get(peer)?.call.close();
    if (this.#customers.size >= MOST.customers) this.#sweep(QUIET_MILLIS.yields);
    if (this.#customers.size >= MOST.customers || !this.#answering.allows()) return null;
    return this.#add(
      this.#customers,
      peer,
      number,
      (line) => new Customer(line, this.#stock, onAbuse),
    );
  }

  /**
   * @template {object} T
   * @param {Map<string, T>} calls
   * @param {string} peer
   * @param {number} number
   * @param {(line: Line) => T} make
   */
  #add(calls, peer, number, make) {
    const label = { call: number, isCustomer: calls !== /** @type {unknown} */ (this.#customers) };
    try {
      const made = make({
        iceServers: this.#terms.iceServers,
        signal: (data) =>
          this.#coordinator.send({ t: "signal", to: peer, data: { ...data, ...label } }),
        onClose: () => calls.delete(peer),
      });
      calls.set(peer, Object.assign(made, { number }));
      return made;
    } catch {
      return null; // The browser allows no more connections, or not these ICE servers.
    }
  }

  /** @param {number} quietMillis */
  #sweep(quietMillis) {
    for (const { call } of [...this.#suppliers.values(), ...this.#customers.values()]) {
      if (performance.now() - call.usedAt > quietMillis) call.close();
    }
  }
}
