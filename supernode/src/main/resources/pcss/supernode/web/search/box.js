import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { html } from "../ui/html.js";
import { Icon } from "../ui/icons.js";
import { href, hrefWith, navigate, redirect, route } from "../ui/route.js";

const PAUSE_MILLIS = 150;

/**
 * The first letters add a step to the history, and the later ones change it.
 *
 * @param {string} q
 */
function search(q) {
  const { page, path } = route.value;
  if (page === "search") redirect(hrefWith({ q }));
  else if (q) navigate(href("search", page === "files" ? path : "/", { q }));
}

export function SearchBox() {
  const ref = useRef(/** @type {HTMLInputElement | null} */ (null));
  const timer = useRef(0);

  useLayoutEffect(() => {
    const follow = () => {
      clearTimeout(timer.current);
      if (ref.current) ref.current.value = route.value.query.q ?? "";
    };
    follow();
    return route.subscribe(follow);
  }, []);

  useEffect(() => {
    /** @param {KeyboardEvent} event */
    function focusOnSlash(event) {
      if (
        event.key !== "/" ||
        /** @type {Element} */ (event.target).closest("input, textarea, dialog")
      )
        return;
      event.preventDefault();
      ref.current?.focus();
      ref.current?.select();
    }
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);

  function onInput() {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => search(ref.current?.value ?? ""), PAUSE_MILLIS);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    if (event.isComposing || (event.key !== "ArrowDown" && event.key !== "Enter")) return;
    event.preventDefault();
    search(ref.current?.value ?? "");
    /** @type {HTMLElement | null} */ (document.querySelector(".hit a"))?.focus();
  }

  return html`<div class="search-box" role="search">
    <${Icon} name="search" />
    <input
      ref=${ref}
      type="search"
      aria-label="Search"
      placeholder="Search names and contents"
      maxlength="1000"
      autocomplete="off"
      autocapitalize="off"
      enterkeyhint="search"
      onInput=${onInput}
      onKeyDown=${onKeyDown}
    />
    <kbd aria-hidden="true">/</kbd>
  </div>`;
}
