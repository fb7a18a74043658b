/** @import { PDFDocumentProxy } from "pdfjs-dist" */
import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { FROM_THIS_PAGE } from "../api/http.js";
import { html } from "../ui/html.js";
import { useLoad } from "../ui/page.js";

/** Phones refuse larger canvases. */
const MAX_CANVAS_PIXELS = 16_000_000;

/**
 * Opens a document until the signal. It is fetched by ranges, as pages need it.
 *
 * @param {string} url
 * @param {AbortSignal} signal
 */
async function openDocument(url, signal) {
  const pdfjs = await import("pdfjs-dist");
  signal.throwIfAborted();
  const library = import.meta.resolve("pdfjs-dist");
  /** @param {string} path */
  const beside = (path) => new URL(path, library).href;
  pdfjs.GlobalWorkerOptions.workerSrc = beside("pdf.worker.min.mjs");
  const task = pdfjs.getDocument({
    url,
    httpHeaders: FROM_THIS_PAGE,
    disableAutoFetch: true,
    disableStream: true,
    useSystemFonts: false,
    cMapUrl: beside("../../cmaps/"),
    standardFontDataUrl: beside("../../standard_fonts/"),
    wasmUrl: beside("../../wasm/"),
    // The page's policy forbids both; image decoders fall back to plain scripts.
    isEvalSupported: false,
    useWasm: false,
  });
  signal.addEventListener("abort", () => task.destroy());
  const pdf = await task.promise;
  const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
  return { pdf, ratio: width / height };
}

/**
 * Draws a page, under transparent text that can be selected.
 *
 * @param {PDFDocumentProxy} pdf
 * @param {number} number
 * @param {number} width
 */
async function draw(pdf, number, width) {
  const { TextLayer } = await import("pdfjs-dist");
  const page = await pdf.getPage(number);
  const natural = page.getViewport({ scale: 1 });
  const fit = width / natural.width;
  const largest = Math.sqrt(MAX_CANVAS_PIXELS / (natural.width * natural.height));
  const viewport = page.getViewport({
    scale: Math.min(fit * Math.max(1.5, devicePixelRatio), largest),
  });
  const canvas = Object.assign(document.createElement("canvas"), {
    width: viewport.width,
    height: viewport.height,
  });
  await page.render({ canvas, viewport }).promise;
  const container = Object.assign(document.createElement("div"), { className: "pdf-text" });
  container.style.setProperty("--total-scale-factor", String(fit));
  const textContentSource = page.streamTextContent();
  await new TextLayer({
    container,
    textContentSource,
    viewport: page.getViewport({ scale: fit }),
  }).render();
  page.cleanup();
  return { parts: [canvas, container], ratio: natural.width / natural.height };
}

/**
 * Holds a drawing only while it is near the view.
 *
 * @param {{pdf: PDFDocumentProxy, number: number, guess: number}} props
 */
function PdfPage({ pdf, number, guess }) {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [near, setNear] = useState(false);
  const [ratio, setRatio] = useState(guess);

  useEffect(() => {
    const element = /** @type {HTMLElement} */ (ref.current);
    const options = { root: element.closest(".stage"), rootMargin: "100% 0px" };
    const observer = new IntersectionObserver(
      (seen) => setNear(Boolean(seen.at(-1)?.isIntersecting)),
      options,
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!near) return;
    const element = /** @type {HTMLElement} */ (ref.current);
    let wanted = true;
    draw(pdf, number, element.clientWidth).then(
      (drawn) => {
        setRatio(drawn.ratio);
        if (wanted) element.replaceChildren(...drawn.parts);
      },
      () => wanted && element.replaceChildren("This page cannot be shown."),
    );
    return () => {
      wanted = false;
      element.replaceChildren();
    };
  }, [pdf, number, near]);

  return html`<div
    ref=${ref}
    class="pdf-page"
    role="group"
    aria-label="Page ${number}"
    style=${{ aspectRatio: `${ratio}` }}
  />`;
}

/** @param {import("./viewer.js").ViewProps} props */
export function PdfView({ drive, file, giveUp }) {
  const url = drive.contentUrl(file);
  const opened = useLoad(useCallback((signal) => openDocument(url, signal), [url]));
  const failure = /** @type {Error | undefined} */ (opened.error)?.name;
  useEffect(() => {
    if (failure === "PasswordException") giveUp("This PDF needs a password.");
    if (failure === "InvalidPDFException") giveUp("This PDF is damaged.");
  }, [failure, giveUp]);
  return opened.show(
    ({ pdf, ratio }) =>
      html`<div class="sheets">
        ${Array.from(
          { length: pdf.numPages },
          (_, index) => html`<${PdfPage} pdf=${pdf} number=${index + 1} guess=${ratio} />`,
        )}
      </div>`,
  );
}
