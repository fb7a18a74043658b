import { ownDrive } from "../api/drive.js";
import { API, ApiError, FROM_THIS_PAGE, hasStatus, send } from "../api/http.js";
import { me } from "../api/me.js";
import { remembered } from "../ui/store.js";

/** A smaller file goes in one request, and starts over if that fails. */
const RESUMABLE_BYTES = 4 << 20;
/**
 * Each request of an attempt is twice as long as the last. The first is short because it is in vain
 * if the server is still storing one that broke off.
 */
const REQUEST_BYTES = { first: 2 << 20, most: 64 << 20 };
const SILENCE_MILLIS = 60_000;
const REMEMBER_MILLIS = 7 * 24 * 3600_000;
const TUS = { "Tus-Resumable": "1.0.0" };

/** The tus uploads that this browser began and did not finish. */
export const unfinished = remembered(
  "uploads",
  /** @type {{key: string, url: string, begun: number}[]} */ ([]),
);

/**
 * @typedef {object} Transfer
 * @property {string} path
 * @property {File} file
 * @property {boolean} replace whether a file that is there may be replaced
 * @property {AbortSignal} signal
 * @property {(sent: number) => void} onProgress
 */

/**
 * Makes one attempt, from where the last one ended.
 *
 * @param {Transfer} transfer
 * @returns {Promise<import("../api/drive.js").Entry>}
 */
export async function sendFile(transfer) {
  const { path, file, replace, signal } = transfer;
  const modified = new Date(file.lastModified).toISOString();
  if (file.size < RESUMABLE_BYTES) {
    const url = ownDrive.url("files", path, { modified });
    const put = await sendPart(
      transfer,
      "PUT",
      url,
      replace ? {} : { "If-None-Match": "*" },
      0,
      file.size,
    );
    return JSON.parse(put.responseText);
  }
  const { url, start } = (await resume(transfer)) ?? (await create(transfer, modified));
  for (let offset = start, length = REQUEST_BYTES.first; offset < file.size;) {
    const headers = {
      ...TUS,
      "Content-Type": "application/offset+octet-stream",
      "Upload-Offset": `${offset}`,
    };
    const patch = await sendPart(transfer, "PATCH", url, headers, offset, length).catch((error) => {
      // The offset moved, as when the server was still storing a request that had broken off.
      throw hasStatus(error, 409) ? new ApiError(412, error.message) : error;
    });
    offset = offsetOf(patch.getResponseHeader("Upload-Offset"));
    length = Math.min(2 * length, REQUEST_BYTES.most);
  }
  forget(path, file);
  return ownDrive.entry(path, signal);
}

/**
 * Gives back the quota that an unfinished upload holds, which otherwise expires.
 *
 * @param {string} path
 * @param {File} file
 */
export function abandon(path, file) {
  const url = urlOf(path, file);
  if (!url) return;
  forget(path, file);
  send("DELETE", url, { headers: TUS }).catch(() => {});
}

/** @param {string} path @param {File} file */
const keyOf = (path, file) => JSON.stringify([me.value?.name, path, file.size, file.lastModified]);

/** @param {string} path @param {File} file */
const urlOf = (path, file) => unfinished.value.find(({ key }) => key === keyOf(path, file))?.url;

/** @param {string} path @param {File} file */
function forget(path, file) {
  const oldest = Date.now() - REMEMBER_MILLIS;
  unfinished.set(
    unfinished.value.filter(({ key, begun }) => key !== keyOf(path, file) && begun > oldest),
  );
}

/** @param {string | null} header */
function offsetOf(header) {
  if (!header) throw new Error("The answer had no Upload-Offset; a proxy may have removed it.");
  return Number(header);
}

/** @param {string} text */
const base64 = (text) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));

/** @param {Transfer} transfer */
async function resume({ path, file, signal }) {
  const url = urlOf(path, file);
  if (!url) return null;
  try {
    const { headers } = await send("HEAD", url, { headers: TUS, signal });
    const start = offsetOf(headers.get("Upload-Offset"));
    // After a restore from backup, the id may be another upload's.
    const same = headers.get("Upload-Metadata")?.startsWith(`path ${base64(path)},`);
    return same && start < file.size ? { url, start } : null;
  } catch (error) {
    if (hasStatus(error, 404, 410)) return null;
    throw error;
  }
}

/** @param {Transfer} transfer @param {string} modified */
async function create({ path, file }, modified) {
  const metadata = `path ${base64(path)},modified ${base64(modified)}`;
  const headers = { ...TUS, "Upload-Length": `${file.size}`, "Upload-Metadata": metadata };
  const url = String((await send("POST", `${API}/uploads`, { headers })).headers.get("Location"));
  forget(path, file);
  unfinished.set([...unfinished.value, { key: keyOf(path, file), url, begun: Date.now() }]);
  return { url, start: 0 };
}

/**
 * Uses XMLHttpRequest, because fetch does not tell how much it has sent.
 *
 * @param {Transfer} transfer
 * @param {string} method
 * @param {string} url
 * @param {Record<string, string>} headers
 * @param {number} offset
 * @param {number} length
 */
async function sendPart({ file, signal, onProgress }, method, url, headers, offset, length) {
  signal.throwIfAborted();
  const request = new XMLHttpRequest();
  const abort = () => request.abort();
  let silence = setTimeout(abort, SILENCE_MILLIS);
  request.upload.onprogress = (event) => {
    clearTimeout(silence);
    silence = setTimeout(abort, SILENCE_MILLIS);
    onProgress(offset + event.loaded);
  };
  request.open(method, url);
  for (const [name, value] of Object.entries({ ...FROM_THIS_PAGE, ...headers })) {
    request.setRequestHeader(name, value);
  }
  signal.addEventListener("abort", abort);
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file.slice(offset, offset + length));
  });
  clearTimeout(silence);
  signal.removeEventListener("abort", abort);
  if (request.status >= 200 && request.status < 300) return request;
  // A file that cannot be read looks like a network failure, which would be tried again.
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error("The file has changed or cannot be read; add it again.");
    });
  throw ApiError.of(request.status, request.responseText);
}
