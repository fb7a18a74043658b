/** @import { Wish } from "../player/download.js" */
/** @import { Feed } from "../player/feed.js" */
/** @import { Stream } from "../player/stream.js" */
/** @import { Bytes, Chunk } from "./chunks.js" */
/** @import { Swarm } from "./swarm.js" */
import { now, segmentAt, startOf } from "../player/stream.js";
import { Lru } from "./lru.js";

/** @typedef {Record<string, Chunk[]>} List the chunks of each of a segment's tracks */

const KEPT = { bytes: 64 * 2 ** 20, count: 1000 };
/** A browser cannot measure its uplink. If it has less, its customers soon avoid it. */
const UPLOAD_BITS_PER_SECOND = 8_000_000;
/** The tracker joins viewers who are two minutes apart, and each fetches some way ahead. */
const REACH_SEGMENTS = 80;
/** Seconds to wait for a peer, so as to leave the node a margin before the track is shown. */
const PATIENCE = { least: 0.6, most: 3, margin: 1 };
/** The server may wait 5 s for a live segment. */
const LIST_MILLIS = { usual: 3000, awaited: 8000 };
const NEEDED_SECONDS = 5;

/**
 * Gets a feed's tracks from the browsers that the tracker names, or else from its nodes, and passes
 * them on. A track that another viewer asks for is fetched like one for this viewer, and only once.
 */
export class Relay {
  /** By segment and track. @type {Lru<Bytes>} */
  #kept = new Lru(KEPT);
  /** @type {Map<string, {bytes: Promise<Bytes | null>, control: AbortController, waiting: number}>} */
  #flights = new Map();
  /** By segment. @type {Lru<Promise<List | null>>} */
  #lists = new Lru({ bytes: Infinity, count: 2 * REACH_SEGMENTS });
  #suppliedAt = -Infinity;
  #swarm;
  #feed;
  #video;
  #stream;

  /** @param {Swarm} swarm @param {Feed} feed @param {HTMLVideoElement} video @param {() => Stream} stream */
  constructor(swarm, feed, video, stream) {
    this.#swarm = swarm;
    this.#feed = feed;
    this.#video = video;
    this.#stream = stream;
    swarm.relays.add(this);
  }

  close() {
    this.#swarm.relays.delete(this);
    this.#flights.forEach(({ control }) => control.abort());
  }

  get stream() {
    return this.#stream().id;
  }

  /** Whether others rely on it, so that it should stay in the plan though it needs nothing. */
  get isNeeded() {
    return now() - this.#suppliedAt < NEEDED_SECONDS;
  }

  /** What it adds to a report. The first waits a moment for the coordinator. */
  async describe() {
    const { peer } = this.#swarm;
    await peer?.tried;
    if (!peer?.id) return {};
    const upload = peer.mayUpload ? UPLOAD_BITS_PER_SECOND : 0;
    return { peer: peer.id, segment: this.#present, upload, avoid: peer.avoided };
  }

  /**
   * The track, or null if it did not come.
   *
   * @param {Wish} wish
   * @returns {Promise<Bytes | null>}
   */
  async download(wish) {
    const key = `${wish.segment}/${wish.track}`;
    const kept = this.#kept.get(key);
    if (kept || wish.signal.aborted) return kept ?? null;
    const flight = this.#flights.get(key) ?? this.#launch(key, wish);
    flight.waiting++;
    return new Promise((resolve) => {
      const leave = () => {
        resolve(null);
        if (--flight.waiting) return;
        this.#flights.delete(key);
        flight.control.abort();
      };
      wish.signal.addEventListener("abort", leave);
      flight.bytes.then(resolve).finally(() => wish.signal.removeEventListener("abort", leave));
    });
  }

  /**
   * A track for another viewer, who may ask for those of this one's layers that are near.
   *
   * @param {Record<string, any>} ask
   * @param {AbortSignal} signal
   */
  async supply({ segment, track }, signal) {
    const { segments, state, audio, live } = this.#stream();
    const layer = track === "audio" && audio ? 0 : track;
    if (!Number.isInteger(segment) || !Number.isInteger(layer)) return null;
    // Of a growing stream, the other may have heard more.
    const exists = segment >= 0 && segment < segments + (state === "encoding" ? 3 : 0);
    const isNear = Math.abs(segment - this.#present) <= REACH_SEGMENTS;
    const mayFetch = exists && isNear && this.#feed.tracker.sources?.[layer];
    if (!this.#swarm.peer?.mayUpload) return null;
    const bytes = mayFetch
      ? await this.download({ segment, track, isAwaited: live && segment >= segments, signal })
      : this.#kept.get(`${segment}/${track}`);
    if (bytes) this.#suppliedAt = now();
    return bytes ?? null;
  }

  get #present() {
    return segmentAt(this.#stream(), this.#video.currentTime);
  }

  /** @param {string} key @param {Wish} wish */
  #launch(key, wish) {
    const control = new AbortController();
    const bytes = this.#fetch({ ...wish, signal: control.signal }).then((track) => {
      if (track) this.#kept.put(key, track, track.length);
      if (this.#flights.get(key) === flight) this.#flights.delete(key);
      return track;
    });
    const flight = { bytes, control, waiting: 0 };
    this.#flights.set(key, flight);
    return flight;
  }

  /** @param {Wish} wish */
  async #fetch(wish) {
    const { sources, tracker } = this.#feed;
    const layer = wish.track === "audio" ? 0 : wish.track;
    if (tracker.sources?.[layer]?.kind === "peer" && this.#swarm.peer?.id) {
      const list = await this.#listOf(wish);
      const chunks = list?.[wish.track];
      // Asking the node would fetch what is for the peer to send, once the broadcast goes on.
      if (list && !chunks && wish.isAwaited) return null;
      const bytes = chunks && (await this.#fromPeer(wish, layer, chunks));
      if (bytes) return bytes;
    }
    const bytes = wish.signal.aborted ? null : await sources.download(wish);
    if (bytes) this.#swarm.peer?.credit(bytes.length);
    return bytes;
  }

  /** @param {Wish} wish @param {number} layer @param {Chunk[]} chunks */
  async #fromPeer({ segment, track, signal }, layer, chunks) {
    const { meter, sources, tracker } = this.#feed;
    const { peer } = this.#swarm;
    const source = tracker.sources?.[layer]; // The plan may have changed meanwhile.
    const supplier = source?.kind === "peer" && source.name;
    if (!peer || !supplier) return null;
    const stop = AbortSignal.any([signal, AbortSignal.timeout(this.#patienceMillis(segment))]);
    // Only from the first byte on, as the peer may have to fetch the track first.
    let isMetered = false;
    const what = { stream: this.stream, segment, track };
    const bytes = await peer.ask(supplier, what, chunks, stop, (count) => {
      if (!isMetered) meter.begin(false);
      isMetered = true;
      meter.count(count);
    });
    if (isMetered) meter.end();
    if (bytes) sources.noteUse(layer, source);
    else if (peer.avoided.includes(supplier)) tracker.hurry();
    return bytes;
  }

  /** @param {number} segment */
  #patienceMillis(segment) {
    const { currentTime, playbackRate, paused } = this.#video;
    const isComing = !paused && playbackRate > 0 && segment >= this.#present;
    const left = isComing ? (startOf(segment) - currentTime) / playbackRate : Infinity;
    const seconds = Math.min(Math.max(left - PATIENCE.margin, PATIENCE.least), PATIENCE.most);
    return Math.round(1000 * seconds);
  }

  /** @param {Wish} wish */
  async #listOf({ segment, isAwaited }) {
    const key = String(segment);
    const { nodes, ticket } = this.#feed.tracker;
    const url = `${nodes[0]}/v/${ticket}/${segment}/chunks`;
    const millis = isAwaited ? LIST_MILLIS.awaited : LIST_MILLIS.usual;
    const coming = this.#lists.get(key) ?? fetchList(url, millis);
    this.#lists.put(key, coming, 0);
    const list = await coming;
    if (!list?.[0]) this.#lists.delete(key);
    return list;
  }
}

/**
 * It is empty if the segment does not exist yet, and null after a failure.
 *
 * @param {string} url
 * @param {number} millis
 * @returns {Promise<List | null>}
 */
function fetchList(url, millis) {
  return fetch(url, { credentials: "omit", signal: AbortSignal.timeout(millis) })
    .then((response) => (response.ok ? response.json() : response.status === 404 ? {} : null))
    .catch(() => null);
}
