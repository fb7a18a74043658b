import { messageOf } from "../api/http.js";
import { count, named, whole } from "../ui/format.js";
import { toast } from "../ui/toasts.js";

const PROGRESS_STEP = 25;

/**
 * Runs a task on each item, goes on past failures, and reports the outcome in a toast.
 *
 * @template {{name: string}} T
 * @param {T[]} items
 * @param {(item: T) => Promise<unknown>} task
 * @param {{verb: string, undo?: (done: T[]) => unknown, parallel?: number}} options the verb is as
 *   "Moved"
 */
export async function runBatch(items, task, { verb, undo, parallel = 4 }) {
  if (!items.length) return;
  /** @type {T[]} */
  const done = [];
  /** @type {unknown[]} */
  const failures = [];
  const queue = items.values();
  async function work() {
    for (const item of queue) {
      try {
        await task(item);
        if (done.push(item) % PROGRESS_STEP === 0) {
          toast({ text: `${verb} ${whole(done.length)} of ${whole(items.length)}…` });
        }
      } catch (error) {
        failures.push(error);
      }
    }
  }
  await Promise.all(Array.from({ length: parallel }, work));

  const sentences = done.length ? [`${verb} ${named(done)}.`] : [];
  if (failures.length && items.length > 1)
    sentences.push(`${count(failures.length, "item")} failed:`);
  if (failures.length) sentences.push(messageOf(failures[0]));
  toast({
    text: sentences.join(" "),
    failed: failures.length > 0,
    undo: undo && done.length ? () => undo(done) : undefined,
  });
}
