/** @import { Stream } from "./stream.js" */
/** @import { Bytes } from "./tracks.js" */
import { startOf } from "./stream.js";
import { join } from "./tracks.js";
import { AUDIO_TYPE, audioHeader, audioSegment, VIDEO_TYPE, videoSegment } from "./webm.js";

export const canPlayLayers = () =>
  "MediaSource" in window &&
  [VIDEO_TYPE, AUDIO_TYPE].every((type) => MediaSource.isTypeSupported(type));

/** @param {SourceBuffer} buffer @param {(buffer: SourceBuffer) => void} change */
function update(buffer, change) {
  return new Promise((resolve, reject) => {
    buffer.onupdateend = resolve;
    buffer.onerror = () => reject(new Error("The browser refused a segment."));
    change(buffer);
  });
}

/** What a video element has to play. Await each call before the next. */
export class Buffers {
  /**
   * By segment: the packets of the layers that have arrived, and how many of those the element has.
   *
   * @type {Map<number, {layers: Bytes[][], shown: number}>}
   */
  held = new Map();
  #source = new MediaSource();
  #stream;

  /** @param {Stream} stream */
  constructor(stream) {
    this.#stream = stream;
  }

  /**
   * Becomes the element's source at once, and resolves when it takes segments.
   *
   * @param {HTMLVideoElement} video
   */
  async attach(video) {
    const url = URL.createObjectURL(this.#source);
    video.src = url;
    await new Promise((resolve) => (this.#source.onsourceopen = resolve));
    URL.revokeObjectURL(url);
    // Before any header, which would make the length infinite.
    this.describe(this.#stream);
    this.#source.addSourceBuffer(VIDEO_TYPE);
    if (!this.#stream.audio) return;
    const sound = this.#source.addSourceBuffer(AUDIO_TYPE);
    await update(sound, (buffer) => buffer.appendBuffer(audioHeader()));
  }

  /**
   * Adds a segment, or replaces its pictures.
   *
   * @param {number} segment
   * @param {Bytes[][]} layers
   * @param {number} shown
   */
  async putPictures(segment, layers, shown) {
    const top = this.#stream.layers[shown - 1];
    const pictures = join(layers.slice(0, shown));
    const bytes = videoSegment(segment, pictures, top, this.#stream.framesPerSecond);
    await update(this.#source.sourceBuffers[0], (buffer) => buffer.appendBuffer(bytes));
    this.held.set(segment, { layers, shown });
  }

  /** @param {number} segment @param {Bytes[]} packets */
  async putSound(segment, packets) {
    const bytes = audioSegment(segment, packets);
    await update(this.#source.sourceBuffers[1], (buffer) => buffer.appendBuffer(bytes));
  }

  /** @param {number} first @param {number} last */
  async keepOnly(first, last) {
    for (const segment of [...this.held.keys()]) {
      if (segment >= first && segment <= last) continue;
      this.held.delete(segment);
      for (const each of Array.from(this.#source.sourceBuffers)) {
        await update(each, (buffer) => buffer.remove(startOf(segment), startOf(segment + 1)));
      }
    }
  }

  /**
   * Tells the element how long the video is, and whether it holds the end. While more may come, the
   * length stays past the last segment, so that running dry there is not taken for the end.
   *
   * @param {Stream} stream
   */
  describe({ state, seconds, segments }) {
    if (this.#source.readyState !== "open") return;
    const length = state === "ready" ? seconds : Math.max(seconds, startOf(segments) + 0.5);
    if (state === "ready" && this.held.has(segments - 1)) this.#source.endOfStream();
    else if (!(this.#source.duration >= length)) this.#source.duration = length;
  }
}
