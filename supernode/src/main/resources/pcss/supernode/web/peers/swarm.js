/** @import { Stock } from "./customer.js" */
import { Drive } from "../api/drive.js";
import { hasStatus, send } from "../api/http.js";
import { Store } from "../api/store.js";
import { isHelping } from "./choice.js";
import { Peer } from "./peer.js";
import { Shelf } from "./shelf.js";

/**
 * What a link shares, and a drive for it that has a swarm if peers are on and the browser is able.
 *
 * @param {string} link its whole address
 * @param {import("../api/http.js").Options} options
 */
export async function openLink(link, options) {
  const response = await send("GET", `${link}/info`, options).catch((error) => {
    if (hasStatus(error, 404)) Shelf.discard(link);
    throw error;
  });
  /** @type {import("../api/drive.js").Entry & {expires: string | null, peers: boolean}} */
  const shared = await response.json();
  const drive = new Drive(link, shared.name);
  const isAble = isSecureContext && typeof RTCPeerConnection === "function";
  if (shared.peers && isAble) drive.swarm = new Swarm(link);
  else Shelf.discard(link);
  return { shared, drive };
}

/** A link's visitors, of whom this page is a peer whenever its visitor and the owner agree. */
export class Swarm {
  /** @type {Peer | null} */
  peer = null;
  isOver = new Store(false);
  /** One for each video that plays. @type {Set<{supply: Stock["find"], stream: string}>} */
  relays = new Set();
  #link;

  /** @param {string} link */
  constructor(link) {
    this.#link = link;
    isHelping.subscribe(() => this.#decide());
    this.isOver.subscribe(() => this.#decide());
    addEventListener("pagehide", () => this.#leave());
    addEventListener("pageshow", () => this.#decide());
    this.#decide();
  }

  #decide() {
    if (isHelping.value && !this.isOver.value) {
      this.peer ??= new Peer(
        this.#link,
        async (ask, signal) =>
          [...this.relays].find(({ stream }) => stream === ask.stream)?.supply(ask, signal) ?? null,
        () => this.isOver.set(true),
      );
    } else {
      this.#leave();
      Shelf.discard(this.#link);
    }
  }

  #leave() {
    this.peer?.close();
    this.peer = null;
  }
}
