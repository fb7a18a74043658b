/** @import { Playback } from "./playback.js" */
/** @import { Source } from "./tracker.js" */
import { bitRate, whole } from "../ui/format.js";
import { html } from "../ui/html.js";

/** @param {Source} source */
const describe = ({ kind, name, zone, url }) =>
  kind === "peer"
    ? "Another viewer"
    : [name || new URL(url).host, zone].filter(Boolean).join(" · ");

/**
 * The layers, top first: which are in the picture, and where each comes from.
 *
 * @param {{playback: Playback, video: HTMLVideoElement}} props
 */
export function LayerPanel({ playback: { stream, feed }, video }) {
  if (!stream || !feed) return null;
  const rows = stream.layers.map(({ width, height, bitrate }, layer) => {
    const isPlaying = width <= video.videoWidth && height <= video.videoHeight;
    const planned = feed.tracker.sources?.[layer];
    const source = isPlaying || planned ? (feed.sources.used[layer] ?? planned) : undefined;
    return html`<tr class=${isPlaying ? "playing" : ""}>
      <th scope="row">
        ${`${width} × ${height}`}<small>${(layer ? "+ " : "") + bitRate(bitrate)}</small>
      </th>
      <td>
        ${isPlaying ? "Playing" : planned ? "Granted" : "Not granted"}
        <small>${source ? describe(source) : "No source"}</small>
      </td>
    </tr>`;
  });
  return html`<section class="player-panel" aria-label="Layers">
    <table>
      <tbody>
        ${rows.reverse()}
      </tbody>
    </table>
    <dl class="pairs">
      <dt>Bandwidth</dt>
      <dd>${feed.meter.bandwidth ? bitRate(feed.meter.bandwidth) : "Not measured yet"}</dd>
      <dt>Buffered</dt>
      <dd>${`${whole(Math.round(feed.ahead))} s`}</dd>
    </dl>
  </section>`;
}
