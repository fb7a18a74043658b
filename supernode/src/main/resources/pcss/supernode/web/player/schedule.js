// What to fetch next. One job runs at a time, so that a base layer never shares the link with an
// upper one.
/** @import { Stream } from "./stream.js" */
import { SEGMENT_SECONDS, segmentAt, startOf } from "./stream.js";

/**
 * @typedef {object} Situation
 * @property {Stream} stream
 * @property {Map<number, {layers: unknown[]}>} held
 * @property {number} time
 * @property {number} speed seconds of video a second; 0 while paused
 * @property {number} layers how many may be fetched
 * @property {number} bandwidth
 */

/** @typedef {{segment: number, layer: number}} Job layer 0 includes the audio */

/** Seconds of the base layer: the most, enough to start on an upper layer, and to go on with it. */
export const BASE_AHEAD = { most: 20, safe: 8, least: 4 };
const UPPER_AHEAD_SECONDS = 6;
/** The decoder reads ahead, so a segment that is replaced later than this plays as it was. */
const DECODER_SECONDS = 0.5;
const AUDIO_BITRATE = 96_000;
/** Bandwidth over bit rate, to take a layer and to keep it. */
const HEADROOM = { up: 1.4, stay: 1.1 };

/**
 * How many layers the bandwidth carries; at least the base.
 *
 * @param {Stream} stream
 * @param {number} bandwidth
 * @param {number} before the last answer
 */
export function affordable(stream, bandwidth, before) {
  let rate = stream.audio ? AUDIO_BITRATE : 0;
  const tooDear = stream.layers.findIndex(({ bitrate }, layer) => {
    rate += bitrate;
    return layer > 0 && rate * (layer < before ? HEADROOM.stay : HEADROOM.up) > bandwidth;
  });
  return tooDear < 0 ? stream.layers.length : tooDear;
}

/**
 * The first segment from the present on that has no base layer.
 *
 * @param {Situation} situation
 */
export function firstMissing({ stream, held, time }) {
  let segment = segmentAt(stream, time);
  while (held.has(segment)) segment++;
  return segment;
}

/** @param {Situation} situation @param {number} seconds */
function lacksBase(situation, seconds) {
  const segment = firstMissing(situation);
  return segment < situation.stream.segments && startOf(segment) - situation.time < seconds;
}

/**
 * The seconds in which a segment can still be replaced.
 *
 * @param {Situation} situation
 * @param {number} segment
 */
function timeFor({ stream, time, speed }, segment) {
  const ahead = startOf(segment) - time;
  if (segment < segmentAt(stream, time) || ahead > UPPER_AHEAD_SECONDS * Math.max(1, speed))
    return 0;
  return speed ? ahead / speed - DECODER_SECONDS : Infinity;
}

/** @param {Situation} situation @returns {Job | null} */
export function nextJob(situation) {
  const { stream, held, time, layers, bandwidth } = situation;
  if (!layers) return null;
  const base = { segment: firstMissing(situation), layer: 0 };
  if (lacksBase(situation, BASE_AHEAD.safe)) return base;
  for (let segment = segmentAt(stream, time); segment < base.segment; segment++) {
    const layer = held.get(segment)?.layers.length ?? layers;
    if (layer >= layers) continue;
    const takes = (stream.layers[layer].bitrate * SEGMENT_SECONDS) / bandwidth;
    if (takes < timeFor(situation, segment)) return { segment, layer };
  }
  const last = stream.live ? stream.segments : stream.segments - 1;
  return base.segment <= last && startOf(base.segment) - time < BASE_AHEAD.most ? base : null;
}

/**
 * Whether a job that has begun is worth finishing.
 *
 * @param {Situation} situation
 * @param {Job} job
 */
export function isWorthwhile(situation, { segment, layer }) {
  if (layer === 0) return segment === firstMissing(situation);
  return (
    layer < situation.layers &&
    timeFor(situation, segment) > 0 &&
    !lacksBase(situation, BASE_AHEAD.least)
  );
}

/**
 * Whether the rest of the video is here, with all the layers it may have.
 *
 * @param {Situation} situation
 */
export function holdsTheRest(situation) {
  const { stream, held, layers } = situation;
  return (
    stream.state === "ready" &&
    firstMissing(situation) === stream.segments &&
    startOf(stream.segments - 1) - situation.time < UPPER_AHEAD_SECONDS &&
    (held.get(stream.segments - 1)?.layers.length ?? 0) >= layers
  );
}
