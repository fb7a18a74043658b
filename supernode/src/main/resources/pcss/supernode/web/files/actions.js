/** @import { Drive, Entry } from "../api/drive.js" */
/** @import { Action } from "../ui/menu.js" */
import { parentOf } from "../api/paths.js";
import { showVersions } from "../history/versions.js";
import { showSharing } from "../shares/sharing.js";
import { href, navigate, route } from "../ui/route.js";
import { pickFolder } from "./folder-picker.js";
import { copy, download, isSharedWithMe, move, remove, rename } from "./operations.js";

/**
 * What may be done with these entries, the most common first.
 *
 * @param {Drive} drive
 * @param {Entry[]} entries
 * @param {boolean} [areAll] of their folder
 * @returns {Action[]}
 */
export function actionsFor(drive, entries, areAll) {
  /** @type {Action} */
  const save = { label: "Download", icon: "download", run: () => download(drive, entries, areAll) };
  if (drive.isLink) return [save];

  const only = entries.length === 1 ? entries[0] : null;
  const writable = entries.every((entry) => entry.writable !== false);
  const removable = entries.every((entry) => entry.writable !== false || isSharedWithMe(entry));
  /** @param {"Move" | "Copy"} verb @param {typeof move} operation */
  const toFolder = (verb, operation) => async () => {
    const folder = await pickFolder(verb, entries);
    if (folder) await operation(entries, folder);
  };

  /** @type {(Action | false | null)[]} */
  const actions = [
    save,
    only && !only.owner && { label: "Share", icon: "share", run: () => showSharing(only) },
    removable && {
      label: entries.every(isSharedWithMe) ? "Leave" : "Delete",
      icon: "trash",
      key: "Delete",
      run: () => remove(entries),
    },
    only && removable && { label: "Rename", icon: "rename", key: "F2", run: () => rename(only) },
    writable &&
      !entries.some(isSharedWithMe) && { label: "Move", icon: "move", run: toFolder("Move", move) },
    { label: "Copy", icon: "copy", run: toFolder("Copy", copy) },
    only?.type === "file" &&
      writable && { label: "Versions", icon: "versions", run: () => showVersions(only) },
    only &&
      route.value.page !== "files" && {
        label: "Open its folder",
        icon: "folder",
        run: () => navigate(href("files", parentOf(only.path))),
      },
  ];
  return actions.filter((action) => !!action);
}
