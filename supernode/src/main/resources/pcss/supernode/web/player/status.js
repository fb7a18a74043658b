/** @import { Playback } from "./playback.js" */
import { segmentAt } from "./stream.js";

/**
 * Why the picture stands still, unless that is the viewer's wish or a moment's loading.
 *
 * @param {Playback} playback
 * @param {HTMLVideoElement} video
 */
export function reasonToWait({ stream, way, feed }, video) {
  if (!way) {
    if (stream?.live) return "Waiting for the broadcast to begin…";
    return stream?.queued ? "Waiting for other videos to be encoded…" : "Preparing the video…";
  }
  if (!stream || !feed || video.readyState >= video.HAVE_FUTURE_DATA || feed.ahead > 1) return "";
  if (feed.tracker.sources?.length === 0) {
    return "The network has no room for another viewer. The video goes on when it has.";
  }
  if (feed.sources.isFailing) return "The server cannot be reached. Trying again…";
  if (segmentAt(stream, video.currentTime + 1) < stream.segments || stream.state === "ready")
    return "";
  return stream.live ? "Waiting for the broadcast…" : "This part plays as soon as it is encoded.";
}

/**
 * What is going on besides the picture.
 *
 * @param {Playback} playback
 */
export function remarkOn({ stream, way, ways, trouble }) {
  if (trouble) return `${trouble} Playing the original file.`;
  if (stream?.state === "encoding" && !stream.live) {
    const progress = stream.seconds ? `, ${Math.floor(100 * stream.progress)}%` : "…";
    if (!stream.queued) return `Encoding${progress}`;
    return way === "original" ? "Playing the original file while other videos are encoded." : "";
  }
  if (ways.has("layers") || !way) return "";
  return `This browser cannot play layers, so it gets ${way === "hls" ? "H.264" : "the original file"}.`;
}
