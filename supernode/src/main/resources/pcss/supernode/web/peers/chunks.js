/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/** @typedef {{hash: string, size: number}} Chunk as the server describes it */

/** @param {{size: number}[]} chunks */
export const sizeOf = (chunks) => chunks.reduce((sum, { size }) => sum + size, 0);

/**
 * Whether the bytes are exactly these chunks, back to back.
 *
 * @param {Bytes} bytes
 * @param {Chunk[]} chunks
 */
export async function matches(bytes, chunks) {
  let at = 0;
  for (const { hash, size } of chunks) {
    const digest = await crypto.subtle.digest("SHA-256", bytes.subarray(at, (at += size)));
    const digits = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0"));
    if (digits.join("") !== hash) return false;
  }
  return at === bytes.length;
}
