import { html } from "../ui/html.js";

/**
 * Plays the stored file as it is, by ranges.
 *
 * @param {import("./viewer.js").ViewProps} props
 */
export function VideoView({ drive, file, giveUp }) {
  return html`<video
    controls
    playsinline
    preload="metadata"
    src=${drive.contentUrl(file)}
    onError=${() => giveUp("This browser cannot play this video.")}
  />`;
}
