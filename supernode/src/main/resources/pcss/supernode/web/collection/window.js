import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** @typedef {"list" | "grid" | "photos"} Layout */

const SPARE_ROWS = 4;
const CAPTION_HEIGHT = 36;

/** @param {Layout} layout @param {number} width */
function measure(layout, width) {
  const narrow = width < 600;
  if (layout === "list") return { columns: 1, rowHeight: narrow ? 60 : 48 };
  const tile = layout === "photos" ? (narrow ? 110 : 180) : narrow ? 150 : 190;
  const columns = Math.max(1, Math.floor(width / tile));
  const side = width / columns;
  return {
    columns,
    rowHeight: Math.round(layout === "grid" ? side * 0.75 + CAPTION_HEIGHT : side),
  };
}

/**
 * Tells which of `count` items are in or near the view of the element that gets `ref`. Rows are
 * equally high, so this costs the same for any count.
 *
 * @param {Layout} layout
 * @param {number} count
 * @param {{scrollTop: number}} [memory] keeps the position for the next visit
 */
export function useWindow(layout, count, memory) {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [topRow, setTopRow] = useState(0);
  const { columns, rowHeight } = measure(layout, size.width);
  const measured = size.width > 0;

  useLayoutEffect(() => {
    const element = /** @type {HTMLElement} */ (ref.current);
    const update = () => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(update);
    observer.observe(element);
    update();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (measured && memory) ref.current?.scrollTo(0, memory.scrollTop);
  }, [measured, memory]);

  useLayoutEffect(() => {
    if (!measured) return;
    const element = /** @type {HTMLElement} */ (ref.current);
    const update = () => {
      if (memory) memory.scrollTop = element.scrollTop;
      setTopRow(Math.floor(element.scrollTop / rowHeight));
    };
    element.addEventListener("scroll", update, { passive: true });
    update();
    return () => element.removeEventListener("scroll", update);
  }, [measured, memory, rowHeight]);

  /**
   * Scrolls just enough to show an item.
   *
   * @param {number} index
   */
  function reveal(index) {
    const element = /** @type {HTMLElement} */ (ref.current);
    const top = Math.floor(index / columns) * rowHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + rowHeight - size.height));
    setTopRow(Math.floor(element.scrollTop / rowHeight));
  }

  const rowsInView = measured ? Math.ceil(size.height / rowHeight) : 0;
  const firstRow = Math.max(0, topRow - SPARE_ROWS);
  return {
    ref,
    reveal,
    columns,
    perPage: Math.max(1, rowsInView - 1) * columns,
    start: firstRow * columns,
    end: measured ? Math.min(count, (topRow + rowsInView + SPARE_ROWS) * columns) : 0,
    style: {
      "--columns": columns,
      "--row": `${rowHeight}px`,
      height: `${Math.ceil(count / columns) * rowHeight}px`,
      paddingTop: `${firstRow * rowHeight}px`,
    },
  };
}
