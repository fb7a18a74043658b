/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Chunk } from "./chunks.js" */
import { get, send } from "../api/http.js";

/**
 * A file, or with a size its thumbnail.
 *
 * @typedef {{drive: Drive, file: Entry, size?: 256 | 512 | 2048}} Content
 */

/** A file is put together in the page, so a larger one is left to the browser. */
export const MOST_BYTES = 256 * 2 ** 20;
/** Chunks that are under way: of one file, and in all. */
const AT_ONCE = { file: 4, all: 8 };
/** A document, such as SVG, would run with this page's rights if it were opened from a blob. */
const PLAIN_PICTURE = /^image\/(jpeg|png|gif|webp|avif|bmp)$/;

/** @param {Content} content */
export const originUrl = ({ drive, file, size }) =>
  size ? drive.thumbnailUrl(file, size) : drive.contentUrl(file);

/**
 * The content, chunk by chunk with the help of peers. Null means that it is to be loaded the plain
 * way, which also shows any error.
 *
 * @param {Content} content
 * @param {AbortSignal} signal
 * @param {{isPicture?: boolean, onBytes?: (count: number) => void}} options
 */
export async function gather(content, signal, { isPicture, onBytes }) {
  const { drive, file, size } = content;
  const peer = drive.swarm?.peer;
  if (!peer) return null;
  const failed = new AbortController();
  const stop = AbortSignal.any([signal, failed.signal]);
  try {
    /** @type {{size: number, type: string, chunks: Chunk[]}} */
    const list = await get(drive.url("chunks", file.path, { size }), stop);
    if (list.size > MOST_BYTES || (isPicture && !PLAIN_PICTURE.test(list.type))) return null;
    /** @type {Blob[]} */
    const parts = [];
    let [next, end] = [0, 0];
    const work = async () => {
      while (next < list.chunks.length) {
        const [index, start] = [next++, end];
        const chunk = list.chunks[index];
        end += chunk.size;
        /** @type {Record<string, string>} */
        const headers = list.chunks.length > 1 ? { Range: `bytes=${start}-${end - 1}` } : {};
        const fromOrigin = async () => {
          const response = await send("GET", originUrl(content), { headers, signal: stop });
          return new Uint8Array(await response.arrayBuffer());
        };
        const bytes = chunk.hash
          ? await inTurn(() => (stop.throwIfAborted(), peer.obtain(chunk, fromOrigin, stop)))
          : new Uint8Array(chunk.size);
        parts[index] = new Blob([bytes]);
        onBytes?.(chunk.size);
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE.file }, work));
    return new Blob(parts, { type: isPicture ? list.type : "application/octet-stream" });
  } catch {
    failed.abort();
    return null;
  }
}

/**
 * An address for the picture that is good until the signal.
 *
 * @param {Content} content
 * @param {AbortSignal} signal
 */
export async function pictureUrl(content, signal) {
  const blob = await gather(content, signal, { isPicture: true });
  if (!blob || signal.aborted) return originUrl(content);
  const url = URL.createObjectURL(blob);
  signal.addEventListener("abort", () => URL.revokeObjectURL(url));
  return url;
}

let running = 0;
/** @type {((go: null) => void)[]} */
const waiting = [];

/** @template T @param {() => Promise<T>} task */
async function inTurn(task) {
  if (running < AT_ONCE.all) running++;
  else await new Promise((resolve) => waiting.push(resolve));
  try {
    return await task();
  } finally {
    const follower = waiting.shift();
    if (follower) follower(null);
    else running--;
  }
}
