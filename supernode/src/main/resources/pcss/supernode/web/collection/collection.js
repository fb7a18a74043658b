/** @import { Children } from "../ui/html.js" */
/** @import { Action, Point } from "../ui/menu.js" */
/** @import { Item, Selection } from "./selection.js" */
/** @import { Layout } from "./window.js" */
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button } from "../ui/controls.js";
import { visible } from "../ui/format.js";
import { html } from "../ui/html.js";
import { below, openMenu } from "../ui/menu.js";
import { attempt, undoLast } from "../ui/toasts.js";
import { useLongPress } from "./long-press.js";
import { keyOf } from "./selection.js";
import { useWindow } from "./window.js";

/** Letters typed within this time of each other spell the start of one name. */
const TYPING_MILLIS = 800;

// A list takes the focus by itself, and shows its cursor only to those who use keys.
addEventListener("keydown", () => document.body.classList.add("keyed"));
addEventListener("pointerdown", () => document.body.classList.remove("keyed"));

/** @typedef {{key: string, index: number, anchor: number}} Cursor */

/** @type {Cursor} */
const AT_START = { key: "", index: 0, anchor: 0 };

/**
 * @template {Item} T
 * @typedef {object} Props
 * @property {string} label
 * @property {T[]} items
 * @property {Layout} layout
 * @property {Selection<T>} selection
 * @property {(item: T) => Children} cells
 * @property {(items: T[]) => Action[]} actions
 * @property {(item: T) => void} [onOpen] without it, a click selects
 * @property {(item: T) => object} [rowProps]
 * @property {() => void} [onNearEnd]
 * @property {{scrollTop: number, cursor?: Cursor}} [memory] keeps the place for the next visit
 * @property {Children} children shown when there are no items
 */

/**
 * A list or grid of any length, of which only the part in view is in the page. The focus stays on
 * the whole, and a cursor moves inside it.
 *
 * @template {Item} T
 * @param {Props<T>} props
 */
export function Collection(props) {
  const { items, layout, selection, actions, onNearEnd, memory } = props;
  const view = useWindow(layout, items.length, memory);
  const [cursor, setCursor] = useState(memory?.cursor ?? AT_START);
  if (memory) memory.cursor = cursor;
  const drawn = useRef({ props, cursor, rows: new Map() });
  const { press, holdable } = useLongPress();
  const typed = useRef({ text: "", at: 0 });
  // The cursor follows its item through a sort, and keeps its place when the item goes.
  const active = useMemo(() => {
    const found = cursor.key ? items.findIndex((item) => keyOf(item) === cursor.key) : -1;
    return found >= 0 ? found : Math.min(cursor.index, items.length - 1);
  }, [items, cursor]);
  const selecting = selection.chosen.length > 0;
  const cursorInPage = active >= view.start && active < view.end;

  useLayoutEffect(() => {
    // Also when one toolbar replaces the other, which may have had the focus.
    if (!document.activeElement?.matches("[type=search]")) view.ref.current?.focus();
  }, [view.ref, selecting]);

  const nearEnd = view.end > 0 && view.end + view.perPage >= items.length;
  useEffect(() => void (nearEnd && onNearEnd?.()), [nearEnd, onNearEnd]);

  /** @param {number} to @param {boolean} [extend] selects from where the cursor last rested */
  function moveTo(to, extend) {
    const index = Math.max(0, Math.min(items.length - 1, to));
    const resting = active === cursor.index ? cursor.anchor : active;
    const anchor = extend ? resting : index;
    if (extend) selection.set(items.slice(Math.min(anchor, index), Math.max(anchor, index) + 1));
    setCursor({ key: keyOf(items[index]), index, anchor });
    return index;
  }

  /** @param {T} item @param {Point} at */
  function showMenu(item, at) {
    /** @type {Action} */
    const select = { label: "Select", icon: "check", run: () => selection.toggle(item) };
    openMenu(at, selection.has(item) ? actions(selection.chosen) : [...actions([item]), select]);
  }

  /** @param {KeyboardEvent} event */
  function jumpByName(event) {
    const before = event.timeStamp - typed.current.at < TYPING_MILLIS ? typed.current.text : "";
    const text = before + event.key.toLowerCase();
    typed.current = { text, at: event.timeStamp };
    const found = items.findIndex((item) => item.name.toLowerCase().startsWith(text));
    if (found >= 0) view.reveal(moveTo(found));
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const item = items[active];
    const { key } = event;
    const command = event.ctrlKey || event.metaKey;
    if (key === "z" && command) return undoLast();
    if (!item || event.altKey || event.target !== event.currentTarget) return;
    const step = {
      ArrowDown: view.columns,
      ArrowUp: -view.columns,
      PageDown: view.perPage,
      PageUp: -view.perPage,
      End: Infinity,
      Home: -Infinity,
      ...(layout !== "list" && { ArrowRight: 1, ArrowLeft: -1 }),
    }[key];
    if (step) view.reveal(moveTo(active + step, event.shiftKey));
    else if (key === "a" && command) selection.all();
    else if (key === "Escape") selection.set([]);
    else if (key === " ") selection.toggle(item);
    else if (key === "Enter" && props.onOpen) props.onOpen(item);
    else if (key === "Enter" || key === "ContextMenu" || (key === "F10" && event.shiftKey)) {
      const element = document.getElementById(`item-${active}`);
      showMenu(item, below(element ?? /** @type {Element} */ (event.currentTarget)));
    } else if (key.length === 1 && key !== "/" && !command) jumpByName(event);
    else {
      const name = key === "Backspace" && event.metaKey ? "Delete" : key;
      const action = actions(selecting ? selection.chosen : [item]).find((a) => a.key === name);
      if (!action) return;
      // The first press only shows a cursor that was out of sight.
      const isAimed = selecting || (cursorInPage && document.body.classList.contains("keyed"));
      if (!isAimed) view.reveal(active);
      else if (!event.repeat) attempt(action.run);
    }
    event.preventDefault();
  }

  /** @param {T} item @param {number} index */
  function row(item, index) {
    /** @param {MouseEvent} event */
    function onClick(event) {
      const target = /** @type {Element} */ (event.target);
      const ticked = target.closest(".tick");
      if (!ticked) event.preventDefault();
      if (press.wasLong) return;
      view.ref.current?.focus();
      moveTo(index, event.shiftKey);
      if (event.shiftKey) return;
      if (target.closest("button")) showMenu(item, below(target));
      else if (ticked || selecting || event.ctrlKey || event.metaKey || !props.onOpen) {
        selection.toggle(item);
      } else if (event.detail < 2) props.onOpen(item); // A double click's first half has opened one.
    }

    /** @param {MouseEvent} event */
    function onContextMenu(event) {
      event.preventDefault();
      if (press.isTouch) return;
      moveTo(index);
      showMenu(item, { x: event.clientX, y: event.clientY });
    }

    const name = visible(item.name);
    return html`<div
      key=${keyOf(item)}
      id="item-${index}"
      role="row"
      aria-rowindex=${index + 1}
      class="item ${index === active ? "cursor" : ""}"
      aria-selected=${selection.has(item)}
      onClick=${onClick}
      onContextMenu=${onContextMenu}
      ...${holdable(() => selection.toggle(item))}
      ...${props.rowProps?.(item)}
    >
      <span role="gridcell" class="tick">
        <input
          type="checkbox"
          tabindex="-1"
          aria-label="Select ${name}"
          checked=${selection.has(item)}
        />
      </span>
      ${props.cells(item)}
      <span role="gridcell" class="more">
        <${Button} icon="more" label="Actions for ${name}" tabindex="-1" />
      </span>
    </div>`;
  }

  const isEmpty = items.length === 0;
  // A scroll draws only the rows that it brings in: Preact skips an element that it has seen.
  const isSame = drawn.current.props === props && drawn.current.cursor === cursor;
  const seen = isSame ? drawn.current.rows : new Map();
  const inPage = items.slice(view.start, view.end);
  const rows = new Map(
    inPage.map((item, at) => [item, seen.get(item) ?? row(item, view.start + at)]),
  );
  drawn.current = { props, cursor, rows };

  return html`<div
    ref=${view.ref}
    class="collection ${layout} ${selecting ? "selecting" : ""}"
    tabindex="0"
    role=${isEmpty ? "group" : "grid"}
    aria-label=${props.label}
    onKeyDown=${onKeyDown}
    ...${!isEmpty && { "aria-multiselectable": true, "aria-rowcount": items.length }}
    aria-activedescendant=${cursorInPage ? `item-${active}` : undefined}
  >
    <div class="items" role=${isEmpty ? undefined : "rowgroup"} style=${view.style}>
      ${[...rows.values()]}
    </div>
    ${isEmpty && props.children}
  </div>`;
}
