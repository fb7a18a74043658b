/** @import { Children } from "./html.js" */
/** @import { IconName } from "./icons.js" */
import { useCallback, useEffect, useState } from "preact/hooks";
import { messageOf } from "../api/http.js";
import { Button } from "./controls.js";
import { visible } from "./format.js";
import { html } from "./html.js";
import { Icon } from "./icons.js";

/** @param {string} title */
export function useTitle(title) {
  useEffect(() => {
    const before = document.title;
    document.title = `${visible(title)} – pcss`;
    return () => void (document.title = before);
  }, [title]);
}

/**
 * A page that scrolls below its title.
 *
 * @param {{title: string, tools?: Children, children: Children}} props
 */
export function Page({ title, tools, children }) {
  useTitle(title);
  return html`<section class="view">
    <header class="toolbar">
      <h1>${title}</h1>
      ${tools}
    </header>
    <div class="scroller"><div class="page">${children}</div></div>
  </section>`;
}

/** @param {{title: string, about?: Children, tools?: Children, children: Children}} props */
export function Card({ title, about, tools, children }) {
  return html`<section class="card" aria-label=${title}>
    <header>
      <div>
        <h2>${title}</h2>
        ${about && html`<p class="muted">${about}</p>`}
      </div>
      ${tools}
    </header>
    ${children}
  </section>`;
}

/**
 * A line of a short list, with buttons as children.
 *
 * @param {{icon: IconName, title: Children, detail: Children, children?: Children}} props
 */
export function Line({ icon, title, detail, children }) {
  return html`<li class="line">
    <${Icon} name=${icon} />
    <div class="line-text">
      <div>${title}</div>
      <small>${detail}</small>
    </div>
    ${children}
  </li>`;
}

/**
 * Stands where there is nothing to show.
 *
 * @param {{icon: IconName, title: string, text?: string, children?: Children}} props
 */
export function Notice({ icon, title, text, children }) {
  return html`<div class="notice">
    <${Icon} name=${icon} />
    <h2>${title}</h2>
    ${text && html`<p>${text}</p>`}${children}
  </div>`;
}

/** @param {{error: unknown, retry: () => void}} props */
export function Failure({ error, retry }) {
  return html`<div class="notice" role="alert">
    <${Icon} name="alert" />
    <h2>This could not be loaded</h2>
    <p>${messageOf(error)}</p>
    <${Button} icon="refresh" onClick=${() => retry()}>Try again<//>
  </div>`;
}

export function Spinner() {
  return html`<div class="spinner" role="status" aria-label="Loading" />`;
}

/**
 * Runs `load` at first, when it changes, and on `reload`. An answer that comes too late is dropped.
 * `show` renders the value, or else the wait or the failure.
 *
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} load
 */
export function useLoad(load) {
  const [state, setState] = useState(/** @type {{value?: T, error?: unknown}} */ ({}));
  const [round, setRound] = useState(0);
  useEffect(() => {
    const control = new AbortController();
    load(control.signal).then(
      (value) => control.signal.aborted || setState({ value }),
      (error) => control.signal.aborted || setState({ error }),
    );
    return () => control.abort();
  }, [load, round]);
  const reload = useCallback(() => setRound((last) => last + 1), []);

  /** @param {(value: T) => Children} render */
  function show(render) {
    if (state.error) return html`<${Failure} error=${state.error} retry=${reload} />`;
    return "value" in state ? render(/** @type {T} */ (state.value)) : html`<${Spinner} />`;
  }
  return { ...state, reload, show };
}
