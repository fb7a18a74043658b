/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

const FORMAT = 1;
const SHOWN = 0x02;
const NOT_KEY = 0x04;
const SUPERFRAME = 0xd8;

/** @param {ArrayLike<number>[]} parts */
export function concat(parts) {
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/**
 * The packets of one layer, or the audio, of one segment. Throws if it is not such a track.
 *
 * @param {Bytes} track a format byte, a count, each packet's length, and the packets
 */
export function unpack(track) {
  const view = new DataView(track.buffer, track.byteOffset, track.length);
  const count = view.getUint16(1);
  let at = 3 + 4 * count;
  const packets = Array.from({ length: count }, (_, index) =>
    track.subarray(at, (at += view.getUint32(3 + 4 * index))),
  );
  if (track[0] !== FORMAT || at !== track.length) throw new Error("A track is damaged.");
  return packets;
}

/**
 * Joins a segment's lowest layers into one VP9 superframe for each picture.
 *
 * @param {Bytes[][]} layers each one's packets
 */
export function join(layers) {
  const top = layers.length - 1;
  return layers[top].map((packet, picture) => {
    const below = layers.slice(0, top).map((layer) => hidden(layer[picture]));
    const frames = [...below, packet.subarray(2)];
    if (!top) return frames[0];
    const sizes = frames.flatMap(({ length }) => [0, 8, 16, 24].map((by) => (length >> by) & 255));
    return concat([...frames, [SUPERFRAME | top, ...sizes, SUPERFRAME | top]]);
  });
}

/**
 * The frame, to be decoded but not shown. Unless it is a key frame, its header then has one more
 * bit, intra_only, after the first byte.
 *
 * @param {Bytes} packet the header's length in bits, and the frame
 */
function hidden(packet) {
  const bits = (packet[0] << 8) | packet[1];
  const end = 2 + Math.ceil(bits / 8);
  const first = packet[2] & ~SHOWN;
  if (!(first & NOT_KEY)) return concat([[first], packet.subarray(3)]);
  const rest = packet.subarray(3, end);
  const shifted = Array.from(
    { length: Math.floor(bits / 8) },
    (_, index) => (((rest[index - 1] ?? 0) & 1) << 7) | ((rest[index] ?? 0) >> 1),
  );
  return concat([[first], shifted, packet.subarray(end)]);
}
