/** @param {string} folder @param {string} name */
export const join = (folder, name) => (folder === "/" ? "" : folder) + "/" + name;

/** @param {string} path */
export const parentOf = (path) => path.slice(0, path.lastIndexOf("/")) || "/";

/** @param {string} path */
export const nameOf = (path) => path.slice(path.lastIndexOf("/") + 1);

/**
 * Whether the path is the folder or lies below it.
 *
 * @param {string} path
 * @param {string} folder
 */
export const isWithin = (path, folder) => path === folder || path.startsWith(join(folder, ""));

/** @param {string} path */
export const encodePath = (path) => path.split("/").map(encodeURIComponent).join("/");

/**
 * The name without its extension.
 *
 * @param {string} name
 */
export const stemOf = (name) => name.replace(/(?<before>.)(\.tar)?\.\w{1,8}$/, "$<before>");

/**
 * "/a/b.txt" and 2 give "/a/b (2).txt".
 *
 * @param {string} path
 * @param {number} number
 */
export function numbered(path, number) {
  const name = nameOf(path);
  const stem = stemOf(name);
  return join(parentOf(path), `${stem} (${number})${name.slice(stem.length)}`);
}

/**
 * The path of a name that someone typed.
 *
 * @param {string} folder
 * @param {string} name
 */
export function typedPath(folder, name) {
  if (name.includes("/")) throw new Error("A name cannot contain a slash.");
  if (/^\.{0,2}$/.test(name)) throw new Error("A name cannot be empty, “.” or “..”.");
  return join(folder, name);
}
