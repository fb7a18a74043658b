/** @import { Stream } from "./stream.js" */
import { startOf } from "./stream.js";

/**
 * Seconds between the picture and the end of the newest segment, as that arrives. The publisher is
 * about 1.5 s further on. Less than the least leaves no time to fetch upper layers.
 */
const LAG = { start: 3, least: 3.4, most: 4.2, lost: 5.5 };
const SPEED = { slow: 0.95, fast: 1.08 };

/** Keeps a live video near its edge, unless the viewer has gone back in it. */
export class LiveEdge {
  isFollowed = true;
  #video;
  #edge = 0;
  #aimedAt = NaN;

  /** @param {HTMLVideoElement} video @param {Stream} stream */
  constructor(video, stream) {
    this.#video = video;
    this.#edge = startOf(stream.segments);
  }

  jump() {
    this.isFollowed = true;
    this.#video.currentTime = this.#aimedAt = Math.max(0, this.#edge - LAG.start);
  }

  onSeeking() {
    const time = this.#video.currentTime;
    if (Math.abs(time - this.#aimedAt) < 0.01) return;
    this.isFollowed = this.#edge - time <= LAG.lost;
    this.#video.playbackRate = 1;
  }

  /**
   * Call it often. It corrects a small lag by the speed, and a large one by a jump.
   *
   * @param {Stream} stream
   */
  follow(stream) {
    const video = this.#video;
    const hasGrown = startOf(stream.segments) > this.#edge;
    this.#edge = startOf(stream.segments);
    if (this.isFollowed && !stream.live) video.playbackRate = 1;
    if (!this.isFollowed || !stream.live || video.paused || video.seeking || !video.readyState)
      return;
    const lag = this.#edge - video.currentTime;
    if (lag > LAG.lost) this.jump();
    else if (hasGrown) {
      video.playbackRate = lag > LAG.most ? SPEED.fast : lag < LAG.least ? SPEED.slow : 1;
    }
  }
}
