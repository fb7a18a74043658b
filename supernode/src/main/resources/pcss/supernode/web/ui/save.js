/** @param {string} url @param {string} [name] else the server's */
export function save(url, name = "") {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
