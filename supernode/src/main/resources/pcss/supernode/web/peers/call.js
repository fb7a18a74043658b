// A call joins a customer, who dials and asks, to a supplier, who answers. Two peers that want
// something of each other have a call each way, so offers never collide. On its data channel:
//
//   customer: {"n", "hash"} or {"n", "stream", "segment", "track"}   asks; n names the request
//             {"n", "cancel": true}
//   supplier: n (u32) and the next bytes, until there are as many as the server told the customer
//             {"n"}                                                  no more of it will come

const MESSAGE_BYTES = 16_384;
export const HEADER_BYTES = 4;
export const PART_BYTES = MESSAGE_BYTES - HEADER_BYTES;
/** Requests that may be open on one call. */
export const MOST_ASKS = 16;

const MOST_TEXT = 256;
const MOST_SDP = 4096;
const MOST_CANDIDATES = 40;

/**
 * @typedef {object} Line what a call needs from its surroundings
 * @property {RTCIceServer[]} iceServers
 * @property {(data: object) => void} signal passes data to `hear` at the other end
 * @property {() => void} onClose
 */

/** A data channel to another browser. Whatever is out of order ends it. */
export class Call {
  isClosed = false;
  usedAt = performance.now();
  /** Resolves when it is open or closed. @type {Promise<unknown>} */
  opened;
  #settle = () => {};
  #connection;
  #channel;
  #line;
  #candidates = 0;
  #isDialled = false;
  #isDescribed = false;

  /**
   * @param {Line} line
   * @param {(message: ArrayBuffer | Record<string, any> | null) => void} onMessage is given null
   *   for one that is malformed
   */
  constructor(line, onMessage) {
    this.#line = line;
    const connection = (this.#connection = new RTCPeerConnection({ iceServers: line.iceServers }));
    const channel = connection.createDataChannel("pcss", { negotiated: true, id: 0 });
    this.#channel = channel;
    this.opened = new Promise((resolve) => (this.#settle = () => resolve(null)));
    channel.binaryType = "arraybuffer";
    channel.bufferedAmountLowThreshold = 8 * MESSAGE_BYTES;
    channel.onopen = channel.onbufferedamountlow = () => this.#settle();
    channel.onmessage = ({ data }) => {
      this.usedAt = performance.now();
      if (!this.isClosed) onMessage(parse(data));
    };
    channel.onclose = connection.ondatachannel = () => this.close();
    connection.onconnectionstatechange = () => {
      if (connection.connectionState === "failed") this.close();
    };
    connection.onicecandidate = ({ candidate }) => {
      if (candidate?.candidate) line.signal({ candidate: candidate.candidate });
    };
  }

  get isOpen() {
    return this.#channel.readyState === "open";
  }

  dial() {
    this.#isDialled = true;
    this.#describe(this.#connection.createOffer()).catch(() => this.close());
  }

  /** @param {{sdp?: unknown, candidate?: unknown}} data */
  async hear({ sdp, candidate }) {
    const connection = this.#connection;
    if (typeof candidate === "string") {
      if (++this.#candidates > MOST_CANDIDATES) return;
      // One that this browser cannot use does not spoil the others.
      return connection.addIceCandidate({ candidate, sdpMLineIndex: 0 }).catch(() => {});
    }
    if (!isForDataOnly(sdp) || this.#isDescribed) return this.close();
    this.#isDescribed = true;
    try {
      const type = this.#isDialled ? "answer" : "offer";
      await connection.setRemoteDescription({ type, sdp });
      if (type === "offer") await this.#describe(connection.createAnswer());
    } catch {
      this.close();
    }
  }

  /** @param {object} message */
  say(message) {
    this.#send(JSON.stringify(message));
  }

  /**
   * Resolves when there is room for more. Await each before the next.
   *
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  async pour(bytes) {
    this.#send(bytes);
    if (!this.isOpen || this.#channel.bufferedAmount <= 16 * MESSAGE_BYTES) return;
    await new Promise((resolve) => (this.#settle = () => resolve(null)));
  }

  close() {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#connection.close();
    this.#settle();
    this.#line.onClose();
  }

  /** @param {any} data */
  #send(data) {
    this.usedAt = performance.now();
    try {
      this.#channel.send(data);
    } catch {
      this.close();
    }
  }

  /** @param {Promise<RTCSessionDescriptionInit>} made */
  async #describe(made) {
    const description = await made;
    this.#line.signal({ sdp: description.sdp });
    await this.#connection.setLocalDescription(description);
  }
}

/** @param {unknown} sdp @returns {sdp is string} */
function isForDataOnly(sdp) {
  if (typeof sdp !== "string" || sdp.length > MOST_SDP) return false;
  return `${sdp.match(/^(m=\w*|a=candidate)/gm)}` === "m=application";
}

/** @param {string | ArrayBuffer} data */
function parse(data) {
  if (typeof data !== "string") {
    return data.byteLength > HEADER_BYTES && data.byteLength <= MESSAGE_BYTES ? data : null;
  }
  try {
    const message = data.length <= MOST_TEXT && JSON.parse(data);
    return message.n === message.n >>> 0 ? message : null;
  } catch {
    return null;
  }
}
