/** @import { Swarm } from "../peers/swarm.js" */
/** @import { Job, Situation } from "./schedule.js" */
/** @import { Stream } from "./stream.js" */
/** @import { Listener } from "./tracker.js" */
import { Relay } from "../peers/relay.js";
import { Buffers } from "./buffers.js";
import { LiveEdge } from "./live.js";
import { Meter } from "./meter.js";
import * as schedule from "./schedule.js";
import { Sources } from "./sources.js";
import { now, segmentAt, startOf } from "./stream.js";
import { Tracker } from "./tracker.js";
import { unpack } from "./tracks.js";

const TICK_MILLIS = 200;
/** How long a player with nothing to fetch keeps its share, in case it is only between two jobs. */
const LINGER_SECONDS = 2;
/** Segments that are kept around the present one. */
const KEPT = { behind: 10, ahead: 20 };

/** Supplies a video element with a stream's layers, until it is closed. */
export class Feed {
  meter = new Meter();
  tracker;
  sources;
  /**
   * Set while the stream is live.
   *
   * @type {LiveEdge | null}
   */
  live = null;
  #video;
  #stream;
  #listener;
  #buffers;
  #relay;
  #closed = new AbortController();
  /** The viewer's own limit of layers; 0 for none. */
  #limit = 0;
  #affordable = 1;
  #neededAt = now();
  /** @type {{job: Job, control: AbortController} | null} */
  #running = null;
  #wake = () => {};

  /**
   * @param {HTMLVideoElement} video
   * @param {string} streamUrl
   * @param {() => Stream} stream the latest that is known
   * @param {Swarm | null} swarm
   * @param {Listener & {onTick: () => void, onBroken: () => void}} listener
   */
  constructor(video, streamUrl, stream, swarm, listener) {
    this.#video = video;
    this.#stream = stream;
    this.#listener = listener;
    this.#buffers = new Buffers(stream());
    this.tracker = new Tracker(streamUrl, listener);
    this.sources = new Sources(this.tracker, this.meter);
    this.#relay = swarm && new Relay(swarm, this, video, stream);

    const { signal } = this.#closed;
    this.#run().catch(() => signal.aborted || listener.onBroken());
    if (stream().live) this.live = new LiveEdge(video, stream());
    this.live?.jump();
    // A hidden tab's timers are slowed, but not these events.
    video.addEventListener("timeupdate", () => this.#tick(), { signal });
    video.addEventListener("seeking", () => (this.live?.onSeeking(), this.#stir()), { signal });
    video.addEventListener("ended", () => this.#stir(), { signal });
    addEventListener("pagehide", () => this.tracker.leave(), { signal });
    const timer = setInterval(() => this.#tick(), TICK_MILLIS);
    signal.onabort = () => clearInterval(timer);
  }

  close() {
    this.#closed.abort();
    this.#running?.control.abort();
    this.#relay?.close();
    this.tracker.leave();
  }

  /** @param {number} layers at most; 0 leaves it to the player's size */
  limitTo(layers) {
    this.#limit = layers;
    this.tracker.hurry();
    this.#stir();
  }

  /** Seconds that can play with no more fetched. */
  get ahead() {
    const end = startOf(schedule.firstMissing(this.#situation));
    return Math.max(0, Math.min(end, this.#video.duration || 0) - this.#video.currentTime);
  }

  get #isIdle() {
    return now() - this.#neededAt > LINGER_SECONDS;
  }

  get #mostLayers() {
    return this.#limit || this.#stream().layers.length;
  }

  /** @returns {Situation} */
  get #situation() {
    const video = this.#video;
    const { held } = this.#buffers;
    // A short video that has ended is sharpened from its start, for the replay.
    const awaitsReplay = video.ended && held.has(0);
    return {
      stream: this.#stream(),
      held,
      time: awaitsReplay ? 0 : video.currentTime,
      speed: video.paused && (awaitsReplay || !video.ended) ? 0 : video.playbackRate,
      layers: Math.min(this.tracker.granted, this.#affordable, this.#mostLayers),
      bandwidth: this.meter.bandwidth,
    };
  }

  #stir() {
    this.#neededAt = now();
    this.#tick();
  }

  #tick() {
    if (this.#closed.signal.aborted) return;
    const before = this.#affordable;
    this.#affordable = schedule.affordable(this.#stream(), this.meter.bandwidth, before);
    if (this.#affordable !== before) this.tracker.hurry();

    const situation = this.#situation;
    const running = this.#running;
    if (running && !schedule.isWorthwhile(situation, running.job)) running.control.abort();
    const wantsMore = !this.#video.paused && !schedule.holdsTheRest(situation);
    if (running || wantsMore || this.#relay?.isNeeded || !this.tracker.sources)
      this.#neededAt = now();
    if (this.#isIdle) this.tracker.leave();
    else this.tracker.attend(() => this.#report()).then(() => this.#wake());
    this.#listener.onTick();
    this.#wake();
  }

  async #report() {
    return {
      ...(await this.#relay?.describe()),
      width: Math.round(this.#video.clientWidth * devicePixelRatio),
      height: Math.round(this.#video.clientHeight * devicePixelRatio),
      bandwidth: this.meter.bandwidth,
      received: this.meter.received,
      maxLayers: this.#limit || undefined,
      unreachable: this.sources.unreachable,
    };
  }

  async #run() {
    await this.#buffers.attach(this.#video);
    while (!this.#closed.signal.aborted) {
      await this.#tidy();
      const job = schedule.nextJob(this.#situation);
      if (job) await this.#work(job);
      else if (this.#needsProbe) await this.#probe();
      else await new Promise((resolve) => (this.#wake = () => resolve(null)));
    }
  }

  /** Bounds the buffer, and fits what is in it to the viewer's limit. */
  async #tidy() {
    const present = segmentAt(this.#stream(), this.#video.currentTime);
    await this.#buffers.keepOnly(present - KEPT.behind, present + KEPT.ahead);
    for (const [segment, { layers, shown }] of this.#buffers.held) {
      if (shown !== Math.min(layers.length, this.#mostLayers)) await this.#show(segment, layers);
    }
    this.#buffers.describe(this.#stream());
    // Only now, since a seek cannot pass the length that the element knows.
    this.live?.follow(this.#stream());
    if (!this.#stream().live) this.live = null;
  }

  /** @param {Job} job */
  async #work(job) {
    const { segment, layer } = job;
    const stream = this.#stream();
    const control = new AbortController();
    const wish = { segment, isAwaited: segment >= stream.segments, signal: control.signal };
    const hasSound = layer === 0 && stream.audio;
    const supply = this.#relay ?? this.sources;
    this.#running = { job, control };
    const [pictures, sound] = await Promise.all([
      supply.download({ ...wish, track: layer }),
      hasSound ? supply.download({ ...wish, track: "audio" }) : null,
    ]);
    this.#running = null;
    if (control.signal.aborted) return;
    if (!pictures || (hasSound && !sound)) return rest();
    if (sound) await this.#buffers.putSound(segment, unpack(sound));
    await this.#show(segment, [
      ...(this.#buffers.held.get(segment)?.layers ?? []),
      unpack(pictures),
    ]);
    if (wish.isAwaited) this.#listener.onStream({ ...this.#stream(), segments: segment + 1 });
    this.#stir();
  }

  /** @param {number} segment @param {import("./tracks.js").Bytes[][]} layers */
  async #show(segment, layers) {
    const video = this.#video;
    const isReplaced = this.#buffers.held.has(segment);
    await this.#buffers.putPictures(segment, layers, Math.min(layers.length, this.#mostLayers));
    const time = video.currentTime;
    // A still picture is drawn anew only by a seek.
    const isStill = video.paused && !video.ended && !this.live;
    if (isReplaced && isStill && segment === segmentAt(this.#stream(), time))
      video.currentTime = time;
  }

  /** Near the end, every base layer is here, and nothing would show that the link has recovered. */
  get #needsProbe() {
    const { speed, layers } = this.#situation;
    const hasTime = speed ? this.ahead > schedule.BASE_AHEAD.least : !this.#isIdle;
    const isHeldBack = layers > 0 && this.#affordable < this.#mostLayers;
    return hasTime && isHeldBack && this.meter.isStale;
  }

  async #probe() {
    const segment = segmentAt(this.#stream(), this.#video.currentTime);
    if (!(await this.sources.download({ segment, track: 0, signal: this.#closed.signal })))
      await rest();
  }
}

/** Keeps a failure from being repeated at once. */
const rest = () => new Promise((resolve) => setTimeout(resolve, 300));
