import { remembered } from "../api/store.js";
import { isHelping } from "./choice.js";

const STYLE = `all: initial; position: fixed; z-index: 2147483647; left: 8px; bottom: 8px;
  max-width: min(300px, 100vw - 40px); padding: 6px 10px; border: 1px solid GrayText;
  border-radius: 8px; font: 13px/1.4 system-ui, sans-serif; color: CanvasText; background: Canvas`;

const isFolded = remembered("peers.folded", false);
let isOffered = false;

/** Lets an embedding page's visitor opt out: with the page's own box, or else in a corner. */
export function offerChoice() {
  if (isOffered) return;
  isOffered = true;
  const own = document.querySelector("input[data-pcss-peers]");
  const box = own instanceof HTMLInputElement ? own : addBadge();
  box.checked = isHelping.value;
  box.addEventListener("change", () => isHelping.set(box.checked));
  isHelping.subscribe((helps) => (box.checked = helps));
}

function addBadge() {
  const box = Object.assign(make("input"), { type: "checkbox" });
  const details = make(
    "details",
    make("summary", "Peer delivery"),
    make("label", box, " Help deliver this page’s pictures and videos."),
    " Other visitors can then see your IP address.",
  );
  details.open = !isFolded.value;
  details.ontoggle = () => isFolded.set(!details.open);
  const badge = make("aside");
  badge.style.cssText = STYLE;
  badge.attachShadow({ mode: "open" }).append(details);
  document.body.append(badge);
  return box;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {...(Node | string)} children
 */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}
