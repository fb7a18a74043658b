/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Stream } from "./stream.js" */
import { get, hasStatus, messageOf, send } from "../api/http.js";
import { Store } from "../api/store.js";
import { canPlayLayers } from "./buffers.js";
import { Feed } from "./feed.js";
import { now, startOf } from "./stream.js";

/** @typedef {"layers" | "hls" | "original"} Way */

const POLL_MILLIS = 400;
/** Reports bring news more often than this, so a player that sends them does not ask. */
const NEWS_SECONDS = 3;
/** The original gives way to layers once they are encoded this far past the picture. */
const LEAD_SECONDS = 10;

/** Plays a file in a video element, in the best way that the browser and the server have. */
export class Playback {
  /** Set whenever anything here may have changed. */
  changes = new Store(null);
  /** @type {Stream | null} */
  stream = null;
  /**
   * Null while there is nothing to play yet.
   *
   * @type {Way | null}
   */
  way = null;
  /** @type {Feed | null} */
  feed = null;
  /**
   * A number of layers, of which 0 is automatic.
   *
   * @type {number | "original"}
   */
  quality = 0;
  /** Why there are no layers, if there will be none. */
  trouble = "";
  /** Why nothing plays any more. */
  ending = "";
  /** The browser would start only without sound. */
  wasSilenced = false;
  /**
   * The ways that this browser has not failed at, best first.
   *
   * @type {Set<Way>}
   */
  ways = new Set(["layers", "hls", "original"]);
  #video;
  #drive;
  #file;
  #closed = new AbortController();
  #heardAt = 0;
  #resume = { time: 0, isPaused: false };

  /** @param {HTMLVideoElement} video @param {Drive} drive @param {Entry} file */
  constructor(video, drive, file) {
    this.#video = video;
    this.#drive = drive;
    this.#file = file;
    if (!canPlayLayers()) this.ways.delete("layers");
    if (!video.canPlayType("application/vnd.apple.mpegurl")) this.ways.delete("hls");
    const { signal } = this.#closed;
    video.addEventListener("error", () => this.#abandonWay(), { signal });
    video.addEventListener("volumechange", () => this.changes.set(null), { signal });
    if (this.#streamedWay) this.#watch();
    else this.#decide();
  }

  close() {
    this.#closed.abort();
    this.#switchTo(null);
  }

  /** @param {number | "original"} quality */
  choose(quality) {
    this.quality = quality;
    if (quality !== "original") this.feed?.limitTo(quality);
    this.#decide();
  }

  get #streamUrl() {
    return `${this.#drive.base}/streams/${this.stream?.id}`;
  }

  get #streamedWay() {
    return [...this.ways].find((way) => way !== "original");
  }

  /** Asks for the stream, and follows it while it grows. */
  async #watch() {
    const { signal } = this.#closed;
    try {
      const json = { path: this.#file.path };
      this.#hear(
        await (await send("POST", `${this.#drive.base}/streams`, { json, signal })).json(),
      );
      while (this.stream?.state === "encoding" && !signal.aborted) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
        const isImminent = !this.way && !this.stream.queued;
        if (!isImminent && now() - this.#heardAt < NEWS_SECONDS) continue;
        this.#heardAt = now();
        await get(this.#streamUrl, signal).then(
          (stream) => this.#hear(stream),
          (error) => hasStatus(error, 403, 404) && this.#end(messageOf(error)),
        );
      }
    } catch (error) {
      this.trouble = messageOf(error);
      this.#decide();
    }
  }

  /**
   * News comes by several routes, so it may be older than what is known.
   *
   * @param {Stream} stream
   */
  #hear(stream) {
    this.#heardAt = now();
    if (this.stream?.state === "ready") return;
    const known = stream.state === "encoding" ? (this.stream?.segments ?? 0) : 0;
    this.stream = { ...stream, segments: Math.max(stream.segments, known) };
    if (stream.state === "failed") this.trouble = stream.error ?? "The video could not be encoded.";
    this.#decide();
  }

  #abandonWay() {
    if (this.way) this.ways.delete(this.way);
    if (this.way === "original" && this.quality === "original") this.quality = 0;
    this.#decide();
  }

  /** @param {string} reason */
  #end(reason) {
    this.ending = reason;
    this.close();
    this.changes.set(null);
  }

  #decide() {
    if (this.#closed.signal.aborted) return;
    const hasLayers = this.#streamedWay && !this.trouble;
    if (!hasLayers && !this.ways.has("original")) {
      const reason =
        this.#file.size || this.stream?.segments ? this.trouble : "This file is empty.";
      return this.#end(reason || "This browser cannot play this video.");
    }
    const way = hasLayers ? this.#bestWay() : "original";
    if (way !== this.way) this.#switchTo(way);
    this.changes.set(null);
  }

  /** @returns {Way | null} */
  #bestWay() {
    const { stream } = this;
    if (!stream) return null;
    if (this.ways.has("original") && !stream.live) {
      const lead = startOf(stream.segments) - this.#video.currentTime;
      const isBehind = stream.state === "encoding" && lead < LEAD_SECONDS;
      const standsIn = isBehind && (stream.queued || this.way === "original");
      if (this.quality === "original" || standsIn) return "original";
    }
    // A live picture needs a segment in hand while the next is made.
    return stream.segments >= (stream.live ? 2 : 1) ? (this.#streamedWay ?? null) : null;
  }

  /**
   * Goes on from the same place.
   *
   * @param {Way | null} way
   */
  #switchTo(way) {
    const video = this.#video;
    if (video.readyState) {
      this.#resume = { time: video.currentTime, isPaused: video.paused && !video.error };
    }
    this.feed?.close();
    this.feed = null;
    this.way = way;
    if (!way) {
      video.removeAttribute("src");
      return video.load();
    }
    if (way === "layers") this.feed = this.#newFeed();
    else if (way === "hls") video.src = `${this.#streamUrl}/hls/h264.m3u8`;
    else video.src = this.#drive.contentUrl(this.#file);
    if (!this.stream?.live) video.currentTime = this.#resume.time;
    if (!this.#resume.isPaused) this.#play();
  }

  #newFeed() {
    const latest = () => /** @type {Stream} */ (this.stream);
    const feed = new Feed(this.#video, this.#streamUrl, latest, this.#drive.swarm, {
      onStream: (stream) => this.#hear(stream),
      onRefused: (reason) => this.#end(reason),
      onBroken: () => this.#abandonWay(),
      onTick: () => this.changes.set(null),
    });
    feed.limitTo(Number(this.quality));
    return feed;
  }

  /** Any other failure is a change of source, or comes as an error event too. */
  #play() {
    this.#video.play().catch((error) => {
      if (error.name !== "NotAllowedError" || this.#video.muted) return;
      this.wasSilenced = this.#video.muted = true;
      this.#play();
    });
  }
}
