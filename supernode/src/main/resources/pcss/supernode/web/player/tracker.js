/** @import { Stream } from "./stream.js" */
import { ApiError, hasStatus, messageOf, originOf, send } from "../api/http.js";
import { now } from "./stream.js";

/** @typedef {{kind: string, url: string, name?: string, zone?: string}} Source */

/**
 * @typedef {object} Listener
 * @property {(stream: Stream) => void} onStream
 * @property {(reason: string) => void} onRefused the viewer may watch no longer
 */

const REPORT_SECONDS = { usual: 2, hurried: 0.5 };
const PATIENCE_MILLIS = 4000;
const REFUSALS = [401, 403, 404];

/**
 * A viewer's dealings with the tracker, through any node. While none answers, the last grant holds.
 */
export class Tracker {
  ticket = "";
  /**
   * One for each granted layer, lowest first; null until the first report is over.
   *
   * @type {Source[] | null}
   */
  sources = null;
  /** The origins that take the ticket. Reports go to the first. */
  nodes;
  #home;
  #streamUrl;
  #listener;
  #reportedAt = -Infinity;
  #isReporting = false;
  #isHurried = false;
  #isWanted = false;
  #hasLeft = false;
  #refusals = 0;

  /** @param {string} streamUrl @param {Listener} listener */
  constructor(streamUrl, listener) {
    this.#streamUrl = streamUrl;
    this.#listener = listener;
    this.#home = originOf(streamUrl);
    this.nodes = [this.#home];
  }

  /** How many layers may be fetched. A viewer that comes back has the base until it hears more. */
  get granted() {
    return Math.min(this.sources?.length ?? 0, this.#hasLeft ? 1 : Infinity);
  }

  /** Brings the next report forward. */
  hurry() {
    this.#isHurried = true;
  }

  /**
   * Reports, if that is due. Call it often.
   *
   * @param {() => Promise<object>} describe
   */
  async attend(describe) {
    this.#isWanted = true;
    const pause = this.#isHurried ? REPORT_SECONDS.hurried : REPORT_SECONDS.usual;
    if (this.#isReporting || now() - this.#reportedAt < pause) return;
    this.#isReporting = true;
    this.#isHurried = false;
    this.#reportedAt = now();
    try {
      await this.#report(await describe());
    } catch (error) {
      this.#recover(error);
    }
    this.#isReporting = false;
    if (!this.#isWanted) this.#sayGoodbye();
  }

  /** Gives the viewer's share to others, until `attend` is called again. */
  leave() {
    if (this.#isWanted && !this.#isReporting) this.#sayGoodbye();
    this.#isWanted = false;
  }

  #sayGoodbye() {
    this.#hasLeft = true;
    this.#reportedAt = -Infinity;
    if (!this.ticket) return;
    // If this is lost, the tracker notices the silence.
    const url = `${this.nodes[0]}/v/${this.ticket}/leave`;
    fetch(url, { method: "POST", credentials: "omit", keepalive: true }).catch(() => {});
  }

  /** @param {object} report */
  async #report(report) {
    if (!this.ticket || this.#refusals) {
      const signal = AbortSignal.timeout(3 * PATIENCE_MILLIS);
      const issued = await send("POST", `${this.#streamUrl}/viewers`, { signal });
      this.ticket = (await issued.json()).ticket;
    }
    const [node] = this.nodes;
    const response = await fetch(`${node}/v/${this.ticket}`, {
      method: "POST",
      body: JSON.stringify(report),
      credentials: "omit",
      signal: AbortSignal.timeout(PATIENCE_MILLIS),
    });
    if (!response.ok) throw ApiError.of(response.status, await response.text());
    /** @type {{stream: Stream, sources: Source[], nodes: string[]}} */
    const answer = await response.json();
    this.#refusals = 0;
    this.#hasLeft = false;
    this.nodes = [...new Set([node, ...answer.nodes, this.#home])];
    this.sources = answer.sources.map((source) =>
      source.kind === "node" ? { ...source, url: source.url || node } : source,
    );
    this.#listener.onStream(answer.stream);
  }

  /**
   * A refused ticket is replaced once; after any other failure, the next node is asked.
   *
   * @param {unknown} error
   */
  #recover(error) {
    this.hurry();
    if (hasStatus(error, ...REFUSALS)) {
      if (this.#refusals++ && this.#isWanted) this.#listener.onRefused(messageOf(error));
      return;
    }
    this.#refusals = 0;
    this.#hasLeft = false;
    this.nodes.push(...this.nodes.splice(0, 1));
    if (this.ticket) this.sources ??= [{ kind: "node", url: this.#home }];
  }
}
