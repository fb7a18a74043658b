/** @import { Job } from "./job.js" */
import { useState } from "preact/hooks";
import { nameOf } from "../api/paths.js";
import { Bar, Button, Name } from "../ui/controls.js";
import { confirm } from "../ui/dialogs.js";
import { bytes, count, whole } from "../ui/format.js";
import { html } from "../ui/html.js";
import { useStore } from "../ui/store.js";
import { clearUploads, retryFailed, uploads } from "./queue.js";

const MAX_LINES = 50;

/** @param {Job} job */
function describe(job) {
  return {
    waiting: "Waiting",
    sending: `${bytes(job.sent)} of ${bytes(job.size)}`,
    retrying: "Interrupted; trying again…",
    done: job.file ? bytes(job.size) : "Empty folder",
    skipped: "Already there",
    cancelled: "Cancelled",
    failed: job.problem,
  }[job.state];
}

/** @param {Job} job */
function line(job) {
  const name = nameOf(job.path);
  return html`<li key=${job} class="line">
    <div class="line-text">
      <${Name} text=${name} />
      <small class=${job.state === "failed" ? "error" : ""}>${describe(job)}</small>
    </div>
    ${
      job.isPending &&
      html`<${Button} icon="close" label="Cancel ${name}" onClick=${() => job.cancel()} />`
    }
  </li>`;
}

async function cancelAll() {
  if (await confirm("Cancel the uploads?", "Files that have arrived stay.", "Cancel uploads"))
    clearUploads();
}

export function UploadPanel() {
  const { jobs, busy } = useStore(uploads);
  const [expanded, setExpanded] = useState(false);
  if (!jobs.length) return null;

  /** @param {Job["state"]} state */
  const having = (state) => jobs.filter((job) => job.state === state);
  const [done, failed, skipped] = [having("done"), having("failed"), having("skipped")];
  const pending = jobs.filter((job) => job.isPending);
  const total = [...done, ...pending].reduce((sum, job) => sum + job.size, 0);
  const left = pending.reduce((sum, job) => sum + job.size - job.sent, 0);
  const outcome = [
    `Uploaded ${count(done.length, "item")}`,
    skipped.length && `${whole(skipped.length)} skipped`,
    failed.length && `${whole(failed.length)} failed`,
  ];
  const shown = expanded
    ? [...failed, ...pending, ...done, ...skipped]
    : [...failed, ...pending.filter((job) => job.state !== "waiting")];

  return html`<section class="uploads" aria-label="Uploads">
    <header>
      <div class="line-text">
        <strong role=${busy ? undefined : "status"}>
          ${
            busy ? `Uploading ${count(pending.length, "item")}` : outcome.filter(Boolean).join(", ")
          }
        </strong>
        ${busy && html`<small>${bytes(total - left)} of ${bytes(total)}</small>`}
      </div>
      ${
        failed.some((job) => job.isRetriable) &&
        html`<${Button} kind="quiet" onClick=${retryFailed}>Retry<//>`
      }
      <${Button}
        icon=${expanded ? "down" : "up"}
        label="Show all uploads"
        aria-expanded=${expanded}
        onClick=${() => setExpanded(!expanded)}
      />
      <${Button}
        icon="close"
        label=${busy ? "Cancel all uploads" : "Close uploads"}
        onClick=${busy ? cancelAll : clearUploads}
      />
    </header>
    ${busy && html`<${Bar} label="Upload progress" part=${total - left} total=${total} />`}
    <ul>
      ${shown.slice(0, MAX_LINES).map(line)}
      ${
        shown.length > MAX_LINES &&
        html`<li class="line muted">and ${whole(shown.length - MAX_LINES)} more</li>`
      }
    </ul>
  </section>`;
}
