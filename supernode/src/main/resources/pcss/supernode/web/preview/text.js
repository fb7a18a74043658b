import { useCallback } from "preact/hooks";
import { send } from "../api/http.js";
import { bytes } from "../ui/format.js";
import { html } from "../ui/html.js";
import { useLoad } from "../ui/page.js";

const SHOWN_BYTES = 500_000;

/**
 * Reads UTF-16 with its mark, UTF-8, or else Windows-1252. Null if it is no text.
 *
 * @param {Uint8Array} data
 * @param {boolean} isCut
 */
function decode(data, isCut) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[data.subarray(0, 2).join()];
  if (!marked && data.includes(0)) return null;
  try {
    const decoder = new TextDecoder(marked ?? "utf-8", { fatal: true });
    return { text: decoder.decode(data, { stream: isCut }), isGuess: false };
  } catch {
    return { text: new TextDecoder(marked ?? "windows-1252").decode(data), isGuess: !marked };
  }
}

/** @param {import("./viewer.js").ViewProps} props */
export function TextView({ drive, file, giveUp }) {
  const url = drive.contentUrl(file);
  const isCut = file.size > SHOWN_BYTES;
  const load = useCallback(
    async (/** @type {AbortSignal} */ signal) => {
      const response = await send("GET", url, {
        signal,
        headers: { Range: `bytes=0-${SHOWN_BYTES - 1}` },
      });
      const read = decode(new Uint8Array(await response.arrayBuffer()), isCut);
      if (!read) giveUp("This kind of file cannot be shown here.");
      return read;
    },
    [url, isCut, giveUp],
  );
  return useLoad(load).show(
    (read) =>
      html`<div class="sheets">
        ${read?.isGuess && html`<p class="muted">This is not Unicode text, so some letters may be wrong.</p>`}
        <pre dir="auto">${read?.text}</pre>
        ${isCut && html`<p class="muted">Only the first ${bytes(SHOWN_BYTES)} are shown.</p>`}
      </div>`,
  );
}
