/** @import { ViewProps } from "../preview/viewer.js" */
import { useEffect, useRef, useState } from "preact/hooks";
import { Bar, Button } from "../ui/controls.js";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { LayerPanel } from "./panel.js";
import { Playback } from "./playback.js";
import { remarkOn, reasonToWait } from "./status.js";
import { nameOfLayer } from "./stream.js";

/**
 * Asks for nothing but a poster until it is started.
 *
 * @param {ViewProps} props
 */
export function Player({ drive, file, wasOpened, giveUp, pin }) {
  const ref = useRef(/** @type {HTMLVideoElement | null} */ (null));
  const [content] = useState(file);
  const [isStarted, setStarted] = useState(wasOpened);
  const [{ playback }, show] = useState(/** @type {{playback?: Playback}} */ ({}));
  const [hasPanel, setPanel] = useState(false);
  const video = ref.current;

  useEffect(() => {
    if (!isStarted || !ref.current) return;
    const started = new Playback(ref.current, drive, content);
    started.changes.subscribe(() => show({ playback: started }));
    show({ playback: started });
    return () => started.close();
  }, [isStarted, drive, content]);

  const [ending, isLive] = [playback?.ending, playback?.stream?.live];
  useEffect(() => void (ending && giveUp(ending)), [ending, giveUp]);
  useEffect(() => void (isLive && pin()), [isLive, pin]);

  const wait = playback && video && reasonToWait(playback, video);
  return html`<div class="player">
    <div class="player-screen">
      <video
        ref=${ref}
        playsinline
        controls=${Boolean(playback?.way)}
        tabindex="0"
        poster=${wasOpened ? undefined : drive.thumbnailUrl(content, 2048)}
        onPlay=${() => setStarted(true)}
      />
      ${
        !isStarted &&
        html`<button
          type="button"
          class="player-start"
          aria-label="Play"
          onClick=${() => (setStarted(true), ref.current?.focus())}
        >
          <${Icon} name="play" />
        </button>`
      }
      <div class="player-wait" role="status">${wait && html`<p>${wait}</p>`}</div>
      ${hasPanel && playback?.feed && html`<${LayerPanel} playback=${playback} video=${video} />`}
    </div>
    <div class="player-bar">
      ${playback && html`<${State} playback=${playback} video=${video} />`}
      ${playback?.stream && !playback.trouble && html`<${Quality} playback=${playback} />`}
      ${
        playback?.feed &&
        html`<${Button}
          kind="quiet compact"
          icon="layers"
          title="Layers"
          aria-expanded=${hasPanel}
          onClick=${() => setPanel(!hasPanel)}
          >Layers<//
        >`
      }
    </div>
  </div>`;
}

/** @param {{playback: Playback, video: HTMLVideoElement}} props */
function State({ playback, video }) {
  const { stream, feed } = playback;
  const isEncoding = stream?.state === "encoding" && stream.seconds > 0 && !stream.queued;
  return html`<div class="player-state">
    ${stream?.live && html`<span class="badge bad live">Live</span>`}
    ${
      feed?.live?.isFollowed === false &&
      html`<${Button} kind="quiet" onClick=${() => feed.live?.jump()}>Back to now<//>`
    }
    ${
      playback.wasSilenced &&
      video.muted &&
      stream?.audio !== false &&
      html`<${Button} kind="compact" icon="sound" onClick=${() => (video.muted = false)}
        >Turn the sound on<//
      >`
    }
    ${isEncoding && html`<${Bar} label="Encoded" part=${stream.progress} total=${1} />`}
    <small>${remarkOn(playback)}</small>
  </div>`;
}

/** @param {{playback: Playback}} props */
function Quality({ playback }) {
  const { stream, ways } = playback;
  const layers = ways.has("layers") ? (stream?.layers ?? []) : [];
  return html`<select
    aria-label="Quality"
    value=${playback.quality}
    onChange=${({ currentTarget: { value } }) =>
      playback.choose(value === "original" ? value : Number(value))}
  >
    <option value="0">Auto</option>
    ${layers.map((layer, index) => html`<option value=${index + 1}>${nameOfLayer(layer)}</option>`)}
    <option value="original" disabled=${stream?.live || !ways.has("original")}>Original</option>
  </select>`;
}
