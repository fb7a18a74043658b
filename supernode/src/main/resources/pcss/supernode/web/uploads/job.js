/** @import { Conflicts } from "./conflicts.js" */
import { changes } from "../api/changes.js";
import { ownDrive } from "../api/drive.js";
import { call, hasStatus, messageOf } from "../api/http.js";
import { encodePath } from "../api/paths.js";
import { abandon, sendFile } from "./transfer.js";

/** The pauses between attempts that get no further. Time without a network does not count. */
const RETRY_SECONDS = [0.5, 1, 2, 4, 8, 15, 30, 30, 30];

/** A further attempt starts by asking about the path, which also renews a lapsed login. */
const PASSING = [0, 401, 408, 412, 429, 502, 503, 504];

/** The upload of one file, or the making of one empty folder. */
export class Job {
  /** @type {"waiting" | "sending" | "retrying" | "done" | "skipped" | "failed" | "cancelled"} */
  state = "waiting";
  sent = 0;
  problem = "";
  /** False if the browser could not hand over the file or folder. */
  isRetriable = true;
  /** Whether the first attempt may take the path for free, which saves a request. */
  isInNewFolder = false;
  #replace = false;
  #control = new AbortController();

  /**
   * @param {string} path
   * @param {File | undefined} file
   * @param {Conflicts} conflicts
   * @param {() => void} onChange
   */
  constructor(path, file, conflicts, onChange) {
    this.path = path;
    this.file = file;
    this.size = file?.size ?? 0;
    this.conflicts = conflicts;
    this.onChange = onChange;
  }

  get isPending() {
    return this.state === "waiting" || this.state === "sending" || this.state === "retrying";
  }

  /** Tries until it ends in a state that is not pending. */
  async run() {
    const { signal } = this.#control;
    for (let failures = 0, furthest = 0; !signal.aborted;) {
      this.#enter("sending");
      try {
        return this.#enter(await this.#attempt(signal));
      } catch (error) {
        if (signal.aborted) break;
        if (this.sent > furthest || !navigator.onLine) failures = 0;
        furthest = Math.max(furthest, this.sent);
        if (!hasStatus(error, ...PASSING) || failures === RETRY_SECONDS.length)
          return this.fail(error);
        this.#enter("retrying");
        await pause(RETRY_SECONDS[failures++], signal);
      }
    }
    this.cancel(); // Again, for an upload that the server created meanwhile.
  }

  /** @param {unknown} error */
  fail(error) {
    this.problem = messageOf(error);
    this.#enter("failed");
  }

  cancel() {
    this.#control.abort();
    if (this.file) abandon(this.path, this.file);
    this.#enter("cancelled");
  }

  /** @param {Job["state"]} state */
  #enter(state) {
    this.state = state;
    this.onChange();
  }

  /** @param {AbortSignal} signal @returns {Promise<"done" | "skipped">} */
  async #attempt(signal) {
    const { file } = this;
    if (!file) {
      changes.set({ added: await call("PUT", `/folders${encodePath(this.path)}`) });
      return "done";
    }
    const existing = this.isInNewFolder ? null : await ownDrive.find(this.path, signal);
    this.isInNewFolder = false;
    if (existing?.type === "folder") throw new Error("A folder has this name.");
    if (existing?.size === file.size && Date.parse(existing.modified) === file.lastModified) {
      // From an earlier drop, or from an attempt whose answer was lost.
      changes.set({ added: existing });
      return this.sent ? "done" : "skipped";
    }
    if (existing && !this.#replace) {
      const answer = await this.conflicts.settle(existing, file);
      if (answer === "Skip") return "skipped";
      if (answer === "Keep both") this.path = await ownDrive.freePath(this.path);
      this.#replace = answer === "Replace";
    }
    /** @param {number} sent */
    const onProgress = (sent) => {
      this.sent = sent;
      this.onChange();
    };
    changes.set({
      added: await sendFile({ path: this.path, file, replace: this.#replace, signal, onProgress }),
    });
    return "done";
  }
}

/**
 * Ends early on a cancel.
 *
 * @param {number} seconds
 * @param {AbortSignal} signal
 */
function pause(seconds, signal) {
  return new Promise((resolve) => {
    setTimeout(resolve, seconds * 1000);
    signal.addEventListener("abort", resolve, { once: true });
  });
}
