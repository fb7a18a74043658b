/** @import { Source } from "./sources.js" */
import { ownDrive } from "../api/drive.js";
import { join } from "../api/paths.js";
import { Store, throttled } from "../ui/store.js";
import { Conflicts } from "./conflicts.js";
import { Job } from "./job.js";

/** A browser opens six connections to a host, and browsing needs some of them. */
const PARALLEL = 4;

/** @type {Job[]} */
let jobs = [];
/** The first job that no worker has taken. */
let next = 0;
let workers = 0;
/**
 * The drops whose folders are still being read.
 *
 * @type {Set<object>}
 */
const reading = new Set();

export const uploads = new Store({ jobs, busy: false });

const isBusy = () => workers > 0 || reading.size > 0;
const publish = throttled(() => uploads.set({ jobs, busy: isBusy() }), 150);

addEventListener(
  "beforeunload",
  (event) => jobs.some((job) => job.isPending) && event.preventDefault(),
);

/**
 * Queues the sources as they are found.
 *
 * @param {string} folder
 * @param {AsyncIterable<Source>} sources
 */
export async function upload(folder, sources) {
  const conflicts = new Conflicts();
  let started = false;
  /**
   * Of each folder at the top of the drop, whether the drive lacked it.
   *
   * @type {Map<string, boolean>}
   */
  const isNew = new Map();
  for await (const { path, file, error } of sources) {
    const [top] = path.split("/");
    if (top !== path && !isNew.has(top)) {
      isNew.set(top, (await ownDrive.find(join(folder, top)).catch(() => "unknown")) === null);
    }
    if (started && !reading.has(sources)) break;
    if (!isBusy()) keepOnly(jobs.filter((job) => job.state === "failed"));
    started = true;
    reading.add(sources);
    const job = new Job(join(folder, path), file, conflicts, publish);
    if (error) job.fail(error);
    job.isRetriable = !error;
    job.isInNewFolder = isNew.get(top) ?? false;
    jobs.push(job);
    startWorkers();
  }
  reading.delete(sources);
  publish();
}

async function work() {
  workers++;
  while (next < jobs.length) {
    const job = jobs[next++];
    if (job.state === "waiting") await job.run();
  }
  workers--;
  publish();
}

function startWorkers() {
  while (workers < PARALLEL && next < jobs.length) work();
  publish();
}

/** @param {Job[]} kept */
function keepOnly(kept) {
  jobs = kept;
  next = 0;
}

export function retryFailed() {
  for (const job of jobs) if (job.state === "failed" && job.isRetriable) job.state = "waiting";
  next = 0;
  startWorkers();
}

/** Cancels what has not finished, and forgets all. */
export function clearUploads() {
  reading.clear();
  for (const job of jobs) if (job.isPending || job.state === "failed") job.cancel();
  keepOnly([]);
  uploads.set({ jobs, busy: false });
}
