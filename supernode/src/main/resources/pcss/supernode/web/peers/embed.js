// Loads <img data-pcss="LINK"> and <video data-pcss="LINK"> on any page. Nothing that this imports
// may need a library, since such a page has no import map.
/** @import { Drive, Entry } from "../api/drive.js" */
import { offerChoice } from "./badge.js";
import { originUrl, pictureUrl } from "./content.js";
import { openLink } from "./swarm.js";

const WANTED = "img[data-pcss], video[data-pcss]";
const SIZES = /** @type {const} */ ([256, 512, 2048]);

/** @type {Map<string, ReturnType<typeof openLink>>} */
const links = new Map();
/** @type {Map<HTMLElement, {key: string, control: AbortController}>} */
const shown = new Map();

/** @param {HTMLElement} element */
const keyOf = ({ dataset: { pcss, path, size } }) => JSON.stringify([pcss, path, size]);

/** Follows the page as it adds, changes and removes elements. */
function survey() {
  for (const [element, { key, control }] of shown) {
    if (element.isConnected && keyOf(element) === key) continue;
    shown.delete(element);
    control.abort();
  }
  for (const element of Array.from(document.querySelectorAll(WANTED))) {
    if (!(element instanceof HTMLElement) || shown.has(element)) continue;
    const control = new AbortController();
    shown.set(element, { key: keyOf(element), control });
    show(element, control.signal).catch((error) => {
      if (control.signal.aborted) return;
      console.error(`pcss cannot show ${element.dataset.pcss}: ${error.message}`);
      element.dispatchEvent(new Event("error"));
    });
  }
}

/** @param {HTMLElement} element @param {AbortSignal} signal */
async function show(element, signal) {
  const { pcss = "", path, size } = element.dataset;
  const link = /^https?:\/\/[^/]+\/s\/[\w-]+/.exec(new URL(pcss, import.meta.url).href)?.[0];
  if (!link) throw new Error("That is not the address of a link.");
  const opening = links.get(link) ?? openLink(link, { isLogin: true });
  links.set(link, opening);
  const { shared, drive } = await opening.catch((error) => {
    links.delete(link);
    throw error;
  });
  signal.throwIfAborted();
  if (drive.swarm) offerChoice();
  if (shared.type === "folder" && !path) throw new Error("A folder’s link needs a data-path.");
  // Of a file in a folder, only the path is known, and nothing needs more.
  const file =
    shared.type === "file"
      ? shared
      : { ...shared, path: `/${path}`.replace("//", "/"), size: 1, etag: "" };
  if (element instanceof HTMLVideoElement) return showVideo(element, drive, file, signal);

  const image = /** @type {HTMLImageElement} */ (element);
  const scaled = size ? (SIZES.find((each) => each >= Number(size)) ?? SIZES[2]) : undefined;
  const content = { drive, file, size: scaled };
  if (image.loading === "lazy") await nearView(image, signal);
  const url = await pictureUrl(content, signal);
  signal.throwIfAborted();
  image.src = url;
  // The page's policy may forbid blobs.
  const fallBack = () => url.startsWith("blob:") && (image.src = originUrl(content));
  image.addEventListener("error", fallBack, { once: true, signal });
}

/** @param {Element} element @param {AbortSignal} signal */
function nearView(element, signal) {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      (seen) => seen.some((each) => each.isIntersecting) && (observer.disconnect(), resolve(null)),
      { rootMargin: "100%" },
    );
    observer.observe(element);
    signal.addEventListener("abort", () => observer.disconnect());
  });
}

/** @param {HTMLVideoElement} video @param {Drive} drive @param {Entry} file @param {AbortSignal} signal */
async function showVideo(video, drive, file, signal) {
  const engine = import("../player/playback.js");
  if (!video.autoplay && video.paused) {
    if (!video.poster) {
      video.poster = await pictureUrl({ drive, file, size: 2048 }, signal);
      signal.addEventListener("abort", () => video.removeAttribute("poster"));
    }
    // Controls are dead without a source. This one is not loaded before Play, and is tiny.
    Object.assign(video, { preload: "none", src: `${drive.base}/info` });
    await new Promise((resolve) => video.addEventListener("play", resolve, { signal }));
    video.removeAttribute("src");
    video.load();
  }
  const { Playback } = await engine;
  signal.throwIfAborted();
  const playback = new Playback(video, drive, file);
  signal.addEventListener("abort", () => playback.close());
  await playback.changes.until(() => Boolean(playback.ending));
  throw new Error(playback.ending);
}

new MutationObserver(survey).observe(document, {
  subtree: true,
  childList: true,
  attributeFilter: ["data-pcss", "data-path", "data-size"],
});
survey();
