/**
 * A file to upload, or with no file an empty folder. The path is below the destination. What could
 * not be read comes with its error.
 *
 * @typedef {{path: string, file?: File, error?: unknown}} Source
 */

/**
 * Must be called during the drop event, after which its data is gone.
 *
 * @param {DataTransfer} data
 */
export function dropped(data) {
  const items = [...data.items].filter((item) => item.kind === "file");
  const roots = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  return (async function* () {
    for (const root of roots) {
      if (root instanceof File) yield { path: root.name, file: root };
      else if (root) yield* walk(root, root.name);
    }
  })();
}

/** @param {FileSystemEntry} entry @param {string} path @returns {AsyncGenerator<Source>} */
async function* walk(entry, path) {
  try {
    if (entry.isFile) {
      const file = /** @type {FileSystemFileEntry} */ (entry);
      yield { path, file: await new Promise((resolve, reject) => file.file(resolve, reject)) };
      return;
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    /**
     * A reader gives its entries in batches, and an empty one at the end.
     *
     * @returns {Promise<FileSystemEntry[]>}
     */
    const read = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    let batch = await read();
    if (!batch.length) yield { path };
    for (; batch.length; batch = await read()) {
      for (const child of batch) yield* walk(child, `${path}/${child.name}`);
    }
  } catch (error) {
    yield { path, error };
  }
}

/**
 * Opens the browser's chooser, which tells nothing of empty folders.
 *
 * @param {boolean} folder
 * @returns {AsyncGenerator<Source>}
 */
export async function* picked(folder) {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: true, webkitdirectory: folder, hidden: true });
  document.body.append(input); // Safari drops the events of an input that is not in the page.
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  input.remove();
  for (const file of input.files ?? []) yield { path: file.webkitRelativePath || file.name, file };
}
