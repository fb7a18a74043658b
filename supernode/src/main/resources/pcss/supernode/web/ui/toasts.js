import { messageOf } from "../api/http.js";
import { Button } from "./controls.js";
import { html } from "./html.js";
import { Store, useStore } from "./store.js";

/** @typedef {{text: string, undo?: () => unknown, failed?: boolean}} Toast */

const SHOWN_MILLIS = { plain: 5000, withUndo: 15_000 };
const shown = new Store(/** @type {Toast | null} */ (null));

/**
 * Reports an outcome in place of the last one. A failure stays until it is dismissed.
 *
 * @param {Toast} message
 */
export function toast(message) {
  shown.set(message);
  const hide = () => shown.value === message && shown.set(null);
  if (!message.failed) setTimeout(hide, message.undo ? SHOWN_MILLIS.withUndo : SHOWN_MILLIS.plain);
}

/**
 * Runs the task and reports its failure.
 *
 * @param {() => unknown} task
 */
export async function attempt(task) {
  try {
    await task();
  } catch (error) {
    toast({ text: messageOf(error), failed: true });
  }
}

/** Undoes what the toast in view reports, if that can be done. */
export function undoLast() {
  const undo = shown.value?.undo;
  if (!undo) return;
  shown.set(null);
  attempt(undo);
}

export function Toasts() {
  const message = useStore(shown);
  return html`<div class="toasts" aria-live="polite">
    ${
      message &&
      html`<div class="toast" role=${message.failed ? "alert" : "status"}>
        <span>${message.text}</span>
        ${message.undo && html`<${Button} kind="quiet" onClick=${undoLast}>Undo<//>`}
        <${Button} icon="close" label="Dismiss" onClick=${() => shown.set(null)} />
      </div>`
    }
  </div>`;
}
