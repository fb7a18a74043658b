/** @import { Drive, Entry } from "../api/drive.js" */
import { quoted } from "../ui/format.js";
import { save } from "../ui/save.js";
import { toast } from "../ui/toasts.js";
import { gather, MOST_BYTES } from "./content.js";

/** The browser has to have begun saving by then. */
const KEPT_MILLIS = 60_000;

/** @type {Set<string>} */
const underWay = new Set();

/**
 * Saves a file, with the help of peers where there are any.
 *
 * @param {Drive} drive
 * @param {Entry} file
 */
export async function saveFile(drive, file) {
  const plain = drive.url("files", file.path);
  if (!drive.swarm?.peer || file.size > MOST_BYTES) return save(plain);
  if (underWay.has(plain)) return;
  underWay.add(plain);
  const done = new AbortController();
  addEventListener("beforeunload", (event) => event.preventDefault(), { signal: done.signal });
  let received = 0;
  const report = () => {
    const percent = Math.floor((100 * received) / (file.size || 1));
    toast({ text: `Downloading ${quoted(file.name)}: ${percent}%. Keep this page open.` });
  };
  report();
  const timer = setInterval(report, 1000);
  const blob = await gather({ drive, file }, done.signal, { onBytes: (n) => (received += n) });
  clearInterval(timer);
  done.abort();
  underWay.delete(plain);
  toast({ text: `Your browser is saving ${quoted(file.name)}.` });
  if (!blob) return save(plain);
  const url = URL.createObjectURL(blob);
  save(url, file.name);
  setTimeout(() => URL.revokeObjectURL(url), KEPT_MILLIS);
}
