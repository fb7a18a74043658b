/** @import { Entry } from "../api/drive.js" */
import { isWithin, parentOf } from "../api/paths.js";
import { attempt } from "../ui/toasts.js";
import { upload } from "../uploads/queue.js";
import { dropped } from "../uploads/sources.js";
import { move } from "./operations.js";

/** There a long press selects, and must not start a drag. */
const TOUCH = matchMedia("(pointer: coarse)");

/** Marks a drag that began in this page, and not in another tab. */
const OWN_TYPE = `application/x-pcss-${Math.random().toString(36).slice(2)}`;

/**
 * What the last such drag holds.
 *
 * @type {Entry[]}
 */
let dragged = [];

/** @type {Element | null} */
let lit = null;

/** @param {Element | null} target */
function light(target) {
  if (target === lit) return;
  lit?.removeAttribute("data-drop");
  target?.setAttribute("data-drop", "");
  lit = target;
}

/** @param {DragEvent} event */
const bringsFiles = (event) => event.dataTransfer?.types.includes("Files");

// A file that is dropped beside every target must not replace the app.
addEventListener("dragover", (event) => {
  light(null);
  if (!event.dataTransfer || !bringsFiles(event)) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = "none";
});
addEventListener("dragend", () => light(null));
addEventListener("dragleave", (event) => event.relatedTarget || light(null));

/**
 * The properties of an element that can be dragged to a folder.
 *
 * @param {() => Entry[]} entries
 */
export function dragSource(entries) {
  return {
    draggable: !TOUCH.matches,
    /** @param {DragEvent} event */
    onDragStart(event) {
      dragged = entries();
      event.dataTransfer?.setData(OWN_TYPE, String(dragged.length));
    },
  };
}

/**
 * The properties of an element that takes entries, and files from outside, into a folder.
 *
 * @param {string} folder
 */
export function dropTarget(folder) {
  /** @param {DragEvent} event */
  function claim(event) {
    const welcome =
      bringsFiles(event) ||
      (event.dataTransfer?.types.includes(OWN_TYPE) &&
        dragged.every(({ path }) => parentOf(path) !== folder && !isWithin(folder, path)));
    if (welcome) {
      event.preventDefault();
      event.stopPropagation();
    }
    return welcome;
  }
  return {
    /** @param {DragEvent} event */
    onDragOver(event) {
      if (claim(event)) light(/** @type {Element} */ (event.currentTarget));
    },
    /** @param {DragEvent} event */
    onDrop(event) {
      const data = event.dataTransfer;
      if (!data || !claim(event)) return;
      light(null);
      attempt(() => (bringsFiles(event) ? upload(folder, dropped(data)) : move(dragged, folder)));
    },
  };
}
