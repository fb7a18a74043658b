// As much of WebM as Media Source Extensions need: one track, and one cluster a segment.
/** @import { Layer } from "./stream.js" */
/** @import { Bytes } from "./tracks.js" */
import { startOf } from "./stream.js";
import { concat } from "./tracks.js";

export const VIDEO_TYPE = 'video/webm; codecs="vp9"';
export const AUDIO_TYPE = 'audio/webm; codecs="opus"';

const ID = {
  ebml: 0x1a45dfa3,
  docType: 0x4282,
  docTypeVersion: 0x4287,
  docTypeReadVersion: 0x4285,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackUid: 0x73c5,
  trackType: 0x83,
  defaultDuration: 0x23e383,
  codecId: 0x86,
  codecPrivate: 0x63a2,
  codecDelay: 0x56aa,
  seekPreRoll: 0x56bb,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  colour: 0x55b0,
  matrix: 0x55b1,
  range: 0x55b9,
  transfer: 0x55ba,
  primaries: 0x55bb,
  audio: 0xe1,
  samplingFrequency: 0xb5,
  channels: 0x9f,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
};
const UNKNOWN_SIZE = [0x01, ...Array(7).fill(0xff)];
const [BT709, LIMITED_RANGE] = [1, 1];
const OPUS = { rate: 48_000, channels: 2, preSkip: 312, packetsPerSecond: 50, preRollNanos: 80e6 };

/** @param {number} value @returns {number[]} */
const bigEndian = (value) =>
  value < 256 ? [value] : [...bigEndian(Math.floor(value / 256)), value % 256];

/** @param {string} text */
const ascii = (text) => new TextEncoder().encode(text);

/** @param {number} id @param {...ArrayLike<number>} parts under 256 MiB in all */
function element(id, ...parts) {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  return concat([bigEndian(id), bigEndian(0x10000000 + size), ...parts]);
}

/** @param {number} id @param {number} value */
const number = (id, value) => element(id, bigEndian(Math.floor(value)));

/** @param {number} type @param {string} codec @param {number} perSecond @param {...Bytes} details */
function header(type, codec, perSecond, ...details) {
  const entry = element(
    ID.trackEntry,
    number(ID.trackNumber, 1),
    number(ID.trackUid, 1),
    number(ID.trackType, type),
    element(ID.codecId, ascii(codec)),
    number(ID.defaultDuration, 1e9 / perSecond),
    ...details,
  );
  const versions = [number(ID.docTypeVersion, 4), number(ID.docTypeReadVersion, 2)];
  return concat([
    element(ID.ebml, element(ID.docType, ascii("webm")), ...versions),
    bigEndian(ID.segment),
    UNKNOWN_SIZE,
    element(ID.info, number(ID.timestampScale, 1e6)),
    element(ID.tracks, entry),
  ]);
}

/**
 * Times are rounded down, since a picture that reached into the next segment would displace that
 * one's key picture.
 *
 * @param {number} segment
 * @param {Bytes[]} packets
 * @param {number} perSecond
 * @param {boolean} allKeys or only the first
 */
function cluster(segment, packets, perSecond, allKeys) {
  const blocks = packets.map((packet, index) => {
    const millis = Math.floor((1000 * index) / perSecond);
    const flags = allKeys || index === 0 ? 0x80 : 0;
    return element(ID.simpleBlock, [0x81, millis >> 8, millis & 255, flags], packet);
  });
  return element(ID.cluster, number(ID.timestamp, 1000 * startOf(segment)), ...blocks);
}

/**
 * A segment's pictures, after a header that gives their size.
 *
 * @param {number} segment
 * @param {Bytes[]} pictures
 * @param {Layer} top
 * @param {number} perSecond
 */
export function videoSegment(segment, pictures, top, perSecond) {
  const colour = [ID.matrix, ID.transfer, ID.primaries].map((id) => number(id, BT709));
  const video = element(
    ID.video,
    number(ID.pixelWidth, top.width),
    number(ID.pixelHeight, top.height),
    element(ID.colour, ...colour, number(ID.range, LIMITED_RANGE)),
  );
  return concat([
    header(1, "V_VP9", perSecond, video),
    cluster(segment, pictures, perSecond, false),
  ]);
}

export function audioHeader() {
  const head = concat([ascii("OpusHead"), [1, OPUS.channels], Array(9).fill(0)]);
  new DataView(head.buffer).setUint16(10, OPUS.preSkip, true);
  new DataView(head.buffer).setUint32(12, OPUS.rate, true);
  const rate = new Uint8Array(4);
  new DataView(rate.buffer).setFloat32(0, OPUS.rate);
  return header(
    2,
    "A_OPUS",
    OPUS.packetsPerSecond,
    element(ID.codecPrivate, head),
    number(ID.codecDelay, (1e9 * OPUS.preSkip) / OPUS.rate),
    number(ID.seekPreRoll, OPUS.preRollNanos),
    element(ID.audio, element(ID.samplingFrequency, rate), number(ID.channels, OPUS.channels)),
  );
}

/** @param {number} segment @param {Bytes[]} packets */
export const audioSegment = (segment, packets) =>
  cluster(segment, packets, OPUS.packetsPerSecond, true);
