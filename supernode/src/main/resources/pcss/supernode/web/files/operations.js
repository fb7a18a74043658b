/** @import { Drive, Entry } from "../api/drive.js" */
import { changes } from "../api/changes.js";
import { ownDrive } from "../api/drive.js";
import { call } from "../api/http.js";
import { encodePath, join, parentOf, stemOf, typedPath } from "../api/paths.js";
import { runBatch } from "../collection/batch.js";
import { restoreDeleted } from "../history/restore.js";
import { saveFile } from "../peers/saving.js";
import { Field } from "../ui/controls.js";
import { askForm, confirm } from "../ui/dialogs.js";
import { named } from "../ui/format.js";
import { html } from "../ui/html.js";
import { save } from "../ui/save.js";

/** The server takes 32 KiB of request line and headers together. */
const MAX_URL_LENGTH = 28_000;

/**
 * Whether this is the top of a folder that another user shares.
 *
 * @param {Entry} entry
 */
export const isSharedWithMe = (entry) => Boolean(entry.owner) && parentOf(entry.path) === "/";

/**
 * One file as it is, and anything else as a zip.
 *
 * @param {Drive} drive
 * @param {Entry[]} entries
 * @param {boolean} [areAll] of their folder
 */
export function download(drive, entries, areAll) {
  const [first] = entries;
  if (entries.length === 1)
    return first.type === "file" ? saveFile(drive, first) : save(drive.url("zips", first.path));
  const folder = parentOf(first.path);
  if (areAll) return save(drive.url("zips", folder));
  if (entries.some((entry) => parentOf(entry.path) !== folder)) {
    throw new Error("One zip takes items of one folder, and these are in several.");
  }
  const names = entries.map((entry) => `name=${encodeURIComponent(entry.name)}`);
  const url = `${drive.url("zips", folder)}?${names.join("&")}`;
  if (url.length > MAX_URL_LENGTH) {
    throw new Error(
      "These are too many names for one zip; select fewer, or download the whole folder.",
    );
  }
  save(url);
}

/** @param {string} from @param {string} to */
async function moveOne(from, to) {
  changes.set({ removed: from, added: await call("POST", "/move", { from, to }) });
}

/** @param {Entry[]} entries @param {string} folder */
export async function move(entries, folder) {
  const moving = entries.filter((entry) => parentOf(entry.path) !== folder);
  /** @param {Entry[]} moved */
  const undo = (moved) =>
    runBatch(moved, (e) => moveOne(join(folder, e.name), e.path), { verb: "Moved back" });
  await runBatch(moving, (entry) => moveOne(entry.path, join(folder, entry.name)), {
    verb: "Moved",
    undo,
  });
}

/**
 * A copy whose name is taken gets a number.
 *
 * @param {Entry[]} entries
 * @param {string} folder
 */
export function copy(entries, folder) {
  /** @param {Entry} entry */
  async function copyOne(entry) {
    const to = await ownDrive.freePath(join(folder, entry.name));
    changes.set({ added: await call("POST", "/copy", { from: entry.path, to }) });
  }
  return runBatch(entries, copyOne, { verb: "Copied" });
}

/**
 * Asks first only where there is no undo, which is in other users' folders.
 *
 * @param {Entry[]} entries
 */
export async function remove(entries) {
  const leaving = entries.every(isSharedWithMe);
  const foreign = entries.some((entry) => entry.owner);
  const verb = leaving ? "Leave" : "Delete";
  const warning = entries.some(isSharedWithMe)
    ? "A folder that is shared with you stays with its owner, who would have to share it again."
    : "What belongs to another user goes to their trash, and only they can restore it.";
  if (foreign && !(await confirm(`${verb} ${named(entries)}?`, warning, verb))) return;

  /** @param {Entry} entry */
  async function removeOne(entry) {
    await call("DELETE", `/files${encodePath(entry.path)}`);
    changes.set({ removed: entry.path });
  }
  await runBatch(entries, removeOne, {
    verb: leaving ? "Left" : "Deleted",
    undo: foreign ? undefined : restoreDeleted,
  });
}

/** @param {Entry} entry */
export function rename(entry) {
  const stem = entry.type === "file" ? stemOf(entry.name) : entry.name;
  let untouched = true;
  /** @type {import("../ui/html.js").Handler} */
  function selectStem(event) {
    if (untouched) event.currentTarget.setSelectionRange(0, stem.length);
    untouched = false;
  }
  return askForm({
    title: "Rename",
    action: "Rename",
    body: html`<${Field}
      label="Name"
      name="name"
      defaultValue=${entry.name}
      required
      autocomplete="off"
      dir="auto"
      onFocus=${selectStem}
    />`,
    submit: ({ name }) =>
      name === entry.name || moveOne(entry.path, typedPath(parentOf(entry.path), name)),
  });
}

/** @param {string} parent */
export function createFolder(parent) {
  return askForm({
    title: "New folder",
    action: "Create",
    body: html`<${Field} label="Name" name="name" required autocomplete="off" dir="auto" />`,
    async submit({ name }) {
      const path = typedPath(parent, name);
      if (await ownDrive.find(path)) throw new Error(`${path} already exists.`);
      changes.set({ added: await call("PUT", `/folders${encodePath(path)}`) });
    },
  });
}
