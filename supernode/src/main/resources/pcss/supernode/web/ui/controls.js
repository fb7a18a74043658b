/** @import { Children } from "./html.js" */
/** @import { IconName } from "./icons.js" */
import { useId, useRef, useState } from "preact/hooks";
import { messageOf } from "../api/http.js";
import { visible } from "./format.js";
import { html } from "./html.js";
import { Icon } from "./icons.js";

/**
 * Shows its children, or with a `label` only its icon.
 *
 * @param {{icon?: IconName, label?: string, kind?: string, children?: Children}} props
 */
export function Button({ icon, label, kind = "", children, ...rest }) {
  return html`<button
    type="button"
    class="button ${kind} ${label ? "bare" : ""}"
    aria-label=${label}
    title=${label}
    ...${rest}
  >
    ${icon && html`<${Icon} name=${icon} />`}${children && html`<span>${children}</span>`}
  </button>`;
}

/**
 * A name that a user chose, with its own direction and all its spaces.
 *
 * @param {{text: string}} props
 */
export function Name({ text }) {
  return html`<bdi class="name" title=${visible(text)}>${visible(text)}</bdi>`;
}

/**
 * A labelled input; other properties go to it.
 *
 * @param {{label: string, hint?: string, as?: string}} props
 */
export function Field({ label, hint, as = "input", ...rest }) {
  const id = useId();
  return html`<div class="field">
    <label for=${id}>${label}</label>
    <${as}
      id=${id}
      autocapitalize="off"
      spellcheck=${false}
      aria-describedby=${hint && id + "hint"}
      ...${rest}
    />
    ${hint && html`<small id=${id + "hint"}>${hint}</small>`}
  </div>`;
}

/** @param {{label: string}} props */
export function Checkbox({ label, ...rest }) {
  return html`<label class="checkbox"><input type="checkbox" ...${rest} />${label}</label>`;
}

/**
 * One of a few, all in view.
 *
 * @param {{label: string, options: string[], value: string, onChange: (value: string) => void}}
 *   props
 */
export function Choice({ label, options, value, onChange }) {
  return html`<div class="choice" role="group" aria-label=${label}>
    ${options.map(
      (option) =>
        html`<button
          type="button"
          aria-pressed=${option === value}
          onClick=${() => onChange(option)}
        >
          ${option}
        </button>`,
    )}
  </div>`;
}

/** @typedef {Record<string, string>} Values a form's, by name; a box that is not ticked has none */

/**
 * Shows why `onSubmit` failed and keeps what was typed; empties itself if it succeeds.
 *
 * @param {{action: string, kind?: string, onSubmit: (values: Values) => unknown, cancel?: () =>
 *   void, children?: Children}} props
 */
export function Form({ action, kind = "primary", onSubmit, cancel, children }) {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState("");

  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    if (busy) return;
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    setBusy(true);
    setError("");
    try {
      await onSubmit(/** @type {Values} */ (Object.fromEntries(new FormData(form))));
      form.reset();
    } catch (failure) {
      setError(messageOf(failure));
    }
    setBusy(false);
  }

  return html`<form class="form" onSubmit=${submit}>
    ${children} ${error && html`<p class="error" role="alert">${error}</p>`}
    <div class="buttons">
      ${cancel && html`<${Button} onClick=${cancel}>Cancel<//>`}
      <${Button} type="submit" kind=${kind} aria-disabled=${busy}>${action}<//>
    </div>
  </form>`;
}

/**
 * Text with a button that copies it.
 *
 * @param {{text: string, label: string}} props
 */
export function Copyable({ text, label }) {
  const code = useRef(/** @type {HTMLElement | null} */ (null));
  const [copied, setCopied] = useState(false);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Plain HTTP has no clipboard API.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      if (!document.execCommand("copy")) return;
    }
    setCopied(true);
    setTimeout(() => setCopied(false), 2000);
  }

  return html`<div class="copyable">
    <code ref=${code}>${text}</code>
    <${Button}
      icon=${copied ? "check" : "copy"}
      label=${copied ? "Copied" : `Copy ${label}`}
      onClick=${copy}
    />
  </div>`;
}

/** @param {{label: string, part: number, total: number}} props */
export function Bar({ label, part, total }) {
  return html`<progress aria-label=${label} value=${total ? part / total : 0} />`;
}
