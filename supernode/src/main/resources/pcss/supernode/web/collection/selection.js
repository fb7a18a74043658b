/** @import { Action } from "../ui/menu.js" */
import { useMemo, useState } from "preact/hooks";
import { Button } from "../ui/controls.js";
import { whole } from "../ui/format.js";
import { html } from "../ui/html.js";
import { ActionBar } from "../ui/menu.js";

/** @typedef {{id?: string, path: string, name: string}} Item */

/** @param {Item} item */
export const keyOf = (item) => item.id ?? item.path;

/**
 * Which of the items are chosen. One that leaves the list leaves the selection.
 *
 * @template {Item} T
 * @param {T[]} items
 */
export function useSelection(items) {
  const [keys, setKeys] = useState(/** @type {Set<string>} */ (new Set()));
  const chosen = useMemo(() => {
    const present = keys.size ? items.filter((item) => keys.has(keyOf(item))) : [];
    if (present.length < keys.size) setKeys(new Set(present.map(keyOf)));
    return present;
  }, [items, keys]);
  return {
    chosen,
    isAll: chosen.length > 0 && chosen.length === items.length,
    has: (/** @type {T} */ item) => keys.has(keyOf(item)),
    set: (/** @type {T[]} */ some) => setKeys(new Set(some.map(keyOf))),
    all: () => setKeys(new Set(items.map(keyOf))),
    toggle(/** @type {T} */ item) {
      const next = new Set(keys);
      if (!next.delete(keyOf(item))) next.add(keyOf(item));
      setKeys(next);
    },
  };
}

/** @template {Item} T @typedef {ReturnType<typeof useSelection<T>>} Selection */

/**
 * Stands in for a toolbar while something is chosen.
 *
 * @param {{selection: Selection<Item>, actions: Action[]}} props
 */
export function SelectionBar({ selection, actions }) {
  /** @type {Action[]} */
  const all = selection.isAll ? [] : [{ label: "Select all", icon: "check", run: selection.all }];
  return html`<header class="toolbar selecting">
    <${Button} icon="close" label="Clear the selection" onClick=${() => selection.set([])} />
    <strong role="status">${whole(selection.chosen.length)} selected</strong>
    <${ActionBar} actions=${[...actions, ...all]} shown=${3} />
  </header>`;
}
