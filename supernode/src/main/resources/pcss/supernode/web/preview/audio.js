import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";

/** @param {import("./viewer.js").ViewProps} props */
export function AudioView({ drive, file, giveUp }) {
  return html`<div class="notice">
    <${Icon} name="audio" />
    <audio
      controls
      preload="metadata"
      src=${drive.contentUrl(file)}
      onError=${() => giveUp("This browser cannot play this sound.")}
    />
  </div>`;
}
