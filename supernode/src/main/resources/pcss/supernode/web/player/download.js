/** @import { Meter } from "./meter.js" */
/** @import { Source } from "./tracker.js" */
import { ApiError } from "../api/http.js";
import { now } from "./stream.js";
import { concat } from "./tracks.js";

/**
 * @typedef {object} Wish
 * @property {number} segment
 * @property {number | "audio"} track
 * @property {boolean} [isAwaited] it is a live stream's next, which the source sends when it exists
 * @property {AbortSignal} signal
 */

const SILENCE_MILLIS = 4000;
const AWAITED_MILLIS = 5000;

/**
 * Gets one track from one source, and tells the meter what arrives. Only this knows how a kind of
 * source is reached. Rejects if the source refuses, breaks off or falls silent.
 *
 * @param {Source} source
 * @param {string} ticket
 * @param {Wish} wish
 * @param {Meter} meter
 */
export async function download(source, ticket, { segment, track, isAwaited, signal }, meter) {
  const silence = new AbortController();
  const giveUp = () => silence.abort();
  let timer = setTimeout(giveUp, SILENCE_MILLIS + (isAwaited ? AWAITED_MILLIS : 0));
  const askedAt = now();
  let isMetered = !isAwaited;
  if (isMetered) meter.begin();
  try {
    const response = await fetch(`${source.url}/v/${ticket}/${segment}/${track}`, {
      credentials: "omit",
      cache: "no-store",
      signal: AbortSignal.any([signal, silence.signal]),
    });
    if (!response.ok || !response.body) throw ApiError.of(response.status, await response.text());
    if (isMetered) meter.roundTrip(now() - askedAt);
    else meter.begin(false);
    isMetered = true;
    const reader = response.body.getReader();
    const parts = [];
    for (let part; (part = (await reader.read()).value);) {
      clearTimeout(timer);
      timer = setTimeout(giveUp, SILENCE_MILLIS);
      meter.count(part.length);
      parts.push(part);
    }
    return concat(parts);
  } finally {
    clearTimeout(timer);
    if (isMetered) meter.end();
  }
}
