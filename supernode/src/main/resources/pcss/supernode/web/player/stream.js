/** @typedef {{width: number, height: number, bitrate: number}} Layer */

/**
 * A video's layers, as the server describes them.
 *
 * @typedef {object} Stream
 * @property {string} id
 * @property {"encoding" | "ready" | "failed"} state
 * @property {Layer[]} layers lowest first, each with its own bit rate
 * @property {number} framesPerSecond
 * @property {boolean} audio
 * @property {number} seconds 0 if unknown
 * @property {number} segments how many can be fetched
 * @property {number} progress
 * @property {boolean} queued
 * @property {boolean} live
 * @property {string | null} error
 */

export const SEGMENT_SECONDS = 2;

/** @param {number} segment */
export const startOf = (segment) => segment * SEGMENT_SECONDS;

/**
 * The segment that holds this time; at the very end, the last.
 *
 * @param {Stream} stream
 * @param {number} seconds
 */
export function segmentAt(stream, seconds) {
  const segment = Math.floor(seconds / SEGMENT_SECONDS);
  return stream.state === "ready" ? Math.min(segment, stream.segments - 1) : segment;
}

/** @param {Layer} layer */
export const nameOfLayer = ({ width, height }) => `${Math.min(width, height)}p`;

/** Seconds on a clock that never goes back. */
export const now = () => performance.now() / 1000;
