/** @import { Values } from "./controls.js" */
/** @import { Children } from "./html.js" */
import { Fragment } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, Form } from "./controls.js";
import { html } from "./html.js";
import { Store, useStore } from "./store.js";
import { Toasts } from "./toasts.js";

/** The open modals, lowest first. All but the last are inert, so toasts go in that one. */
const modals = new Store(/** @type {object[]} */ ([]));
const asked = new Store(/** @type {{content: Children}[]} */ ([]));

/**
 * A native modal dialog, open while it is rendered. Without `onClose` it cannot be dismissed.
 *
 * @param {{label: string, kind: string, onClose?: () => void, children: Children}} props
 */
export function Modal({ label, kind, onClose, children, ...rest }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const pressedOutside = useRef(false);
  const isTop = useStore(modals).at(-1) === ref;
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    modals.set([...modals.value, ref]);
    return () => {
      modals.set(modals.value.filter((other) => other !== ref));
      dialog?.close(); // Gives the focus back.
    };
  }, []);

  /**
   * A drag that only ends on the backdrop, as when selecting text, is no click on it.
   *
   * @param {MouseEvent} event
   */
  function onMouse(event) {
    const { offsetX: x, offsetY: y } = event;
    const dialog = /** @type {HTMLElement} */ (event.currentTarget);
    const outside =
      event.target === dialog &&
      (x < 0 || y < 0 || x > dialog.offsetWidth || y > dialog.offsetHeight);
    if (event.type === "mousedown") pressedOutside.current = outside;
    else if (outside && pressedOutside.current) onClose?.();
  }

  // The browser closes it itself on Escape, which a page can refuse only once.
  const closed = () => ref.current && (onClose ? onClose() : ref.current.showModal());
  return html`<dialog
    ref=${ref}
    class=${kind}
    aria-label=${label}
    onClose=${closed}
    onMouseDown=${onMouse}
    onClick=${onMouse}
    ...${rest}
  >
    <div class="inside">${children}</div>
    ${isTop && html`<${Toasts} />`}
  </dialog>`;
}

/** @param {{title: string, onClose: () => void, children: Children}} props */
export function Dialog({ title, onClose, children }) {
  // The button comes last, so that the focus starts in the content.
  return html`<${Modal} kind="dialog" label=${title} onClose=${() => onClose()}>
    <h2>${title}</h2>
    ${children}
    <${Button} kind="corner" icon="close" label="Close" onClick=${() => onClose()} />
  <//>`;
}

/**
 * Shows what `render` returns until that calls `done`, and resolves with the answer given to it.
 *
 * @template T
 * @param {(done: (answer?: T) => void) => Children} render
 * @returns {Promise<T | undefined>}
 */
export function ask(render) {
  return new Promise((resolve) => {
    /** @type {{content: Children}} */
    const question = {
      content: render((answer) => {
        asked.set(asked.value.filter((other) => other !== question));
        resolve(answer);
      }),
    };
    asked.set([...asked.value, question]);
  });
}

/**
 * A form that stays open until `submit` succeeds. Resolves with whether it did.
 *
 * @param {{title: string, action: string, kind?: string, body: Children, submit?: (values: Values)
 *   => unknown}} form
 */
export async function askForm({ title, action, kind, body, submit }) {
  const answer = await ask((done) => {
    /** @param {Values} values */
    async function finish(values) {
      await submit?.(values);
      done(true);
    }
    return html`<${Dialog} title=${title} onClose=${done}>
      <${Form} action=${action} kind=${kind} onSubmit=${finish} cancel=${() => done()}>${body}<//>
    <//>`;
  });
  return answer === true;
}

/**
 * Asks before what cannot be undone.
 *
 * @param {string} title
 * @param {string} text
 * @param {string} action
 */
export function confirm(title, text, action, kind = "danger") {
  return askForm({ title, action, kind, body: html`<p>${text}</p>` });
}

/**
 * Shows something until it is closed.
 *
 * @param {string} title
 * @param {Children} content
 */
export function tell(title, content) {
  return ask((done) => html`<${Dialog} title=${title} onClose=${done}>${content}<//>`);
}

/** Where questions and toasts appear. Each page has one. */
export function Overlays() {
  const questions = useStore(asked);
  const covered = useStore(modals).length > 0;
  return html`
    ${questions.map((question) => html`<${Fragment} key=${question}>${question.content}<//>`)}
    ${!covered && html`<${Toasts} />`}
  `;
}
