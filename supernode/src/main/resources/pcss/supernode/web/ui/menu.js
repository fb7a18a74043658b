/** @import { IconName } from "./icons.js" */
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./controls.js";
import { ask, Modal } from "./dialogs.js";
import { html } from "./html.js";
import { Icon } from "./icons.js";
import { attempt } from "./toasts.js";

/**
 * @typedef {object} Action
 * @property {string} label
 * @property {IconName} [icon]
 * @property {() => unknown} run
 * @property {string} [key] the key that runs it in a list
 */

/** @typedef {{x: number, y: number}} Point */

/**
 * Offers the actions, and runs the one chosen.
 *
 * @param {Point} at
 * @param {Action[]} actions
 */
export async function openMenu(at, actions) {
  /** @type {Action | undefined} */
  const chosen = await ask((done) => html`<${Menu} at=${at} actions=${actions} done=${done} />`);
  if (chosen) await attempt(chosen.run);
}

/** @param {Element} element @returns {Point} */
export function below(element) {
  const box = element.getBoundingClientRect();
  return { x: box.left, y: box.bottom + 4 };
}

/** @param {{actions: Action[]}} props */
export function MenuButton({ actions, ...rest }) {
  return html`<${Button}
    aria-haspopup="menu"
    ...${rest}
    onClick=${(event) => openMenu(below(event.currentTarget), actions)}
  />`;
}

/**
 * The first few actions as buttons, and the others in a menu.
 *
 * @param {{actions: Action[], shown: number}} props
 */
export function ActionBar({ actions, shown }) {
  return html`
    ${actions
      .slice(0, shown)
      .map(
        ({ label, icon, run }) =>
          html`<${Button}
            key=${label}
            kind="quiet compact"
            icon=${icon}
            title=${label}
            onClick=${() => attempt(run)}
            >${label}<//
          >`,
      )}
    ${
      actions.length > shown &&
      html`<${MenuButton} icon="more" label="More actions" actions=${actions.slice(shown)} />`
    }
  `;
}

/** @param {{at: Point, actions: Action[], done: (chosen?: Action) => void}} props */
function Menu({ at, actions, done }) {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  useLayoutEffect(() => {
    const dialog = ref.current?.closest("dialog");
    if (!dialog) return;
    const x = Math.min(at.x, innerWidth - dialog.offsetWidth - 8);
    const y = Math.min(at.y, innerHeight - dialog.offsetHeight - 8);
    dialog.style.setProperty("--x", `${Math.max(8, x)}px`);
    dialog.style.setProperty("--y", `${Math.max(8, y)}px`);
  }, [at]);

  /** @param {KeyboardEvent} event */
  function move(event) {
    const items = [...(ref.current?.querySelectorAll("button") ?? [])];
    const now = items.findIndex((item) => item === document.activeElement);
    const next = { ArrowDown: now + 1, ArrowUp: now - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    items.at(next % items.length)?.focus();
  }

  return html`<${Modal}
    kind="menu"
    label="Menu"
    onClose=${() => done()}
    onKeyDown=${move}
    onContextMenu=${(event) => event.preventDefault()}
  >
    <div role="menu" ref=${ref}>
      ${actions.map(
        (action) =>
          html`<button type="button" role="menuitem" onClick=${() => done(action)}>
            ${action.icon ? html`<${Icon} name=${action.icon} />` : html`<span class="icon" />`}
            ${action.label}
          </button>`,
      )}
    </div>
  <//>`;
}
