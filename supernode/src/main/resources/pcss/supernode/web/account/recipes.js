/**
 * @typedef {{user: string, host: string, port: number}} Target an IPv6 host is in brackets
 * @typedef {{title: string, steps: [text: string, command?: string][]}} Recipe
 */

/**
 * One word of a POSIX shell.
 *
 * @param {string} word
 */
const sh = (word) => (/^[\w@:/.=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * One word of PowerShell.
 *
 * @param {string} word
 */
const ps = (word) => `'${word.replaceAll("'", "''")}'`;

/** @param {Target} target */
const address = ({ user, host, port }) => `sftp://${encodeURIComponent(user)}@${host}:${port}/`;

/** @param {Target} target @param {string} options */
const mount = ({ user, host, port }, options) =>
  `mkdir -p ~/pcss-drive && sshfs -p ${port} -o ${options} ${sh(`${user}@${host}:/`)} ~/pcss-drive`;

/** @param {Target} target @param {typeof sh} quote @returns {Recipe} */
const terminal = ({ user, host, port }, quote) => ({
  title: "In a terminal",
  steps: [["This needs nothing installed.", `sftp -P ${port} ${quote(`${user}@${host}`)}`]],
});

/**
 * How to connect, by system.
 *
 * @type {Record<string, (target: Target) => Recipe[]>}
 */
export const RECIPES = {
  Linux: (target) => [
    {
      title: "As a folder",
      steps: [
        ["Install sshfs. On Debian and Ubuntu:", "sudo apt install sshfs"],
        ["Mount the drive.", mount(target, "idmap=user,reconnect")],
        ["To unmount it:", "fusermount3 -u ~/pcss-drive"],
      ],
    },
    {
      title: "In Files or Dolphin",
      steps: [["Press Ctrl+L and enter this address.", address(target)]],
    },
    terminal(target, sh),
  ],
  macOS: (target) => [
    {
      title: "As a folder",
      steps: [
        ["Install macFUSE and its SSHFS package."],
        ["Mount the drive.", mount(target, "idmap=user,reconnect,volname=pcss")],
        ["To unmount it:", "umount ~/pcss-drive"],
      ],
    },
    {
      title: "In Cyberduck",
      steps: [["Choose Open Connection and paste this as the server.", address(target)]],
    },
    terminal(target, sh),
  ],
  Windows: (target) => [
    {
      title: "As a drive letter",
      steps: [
        ["Install WinFsp and SSHFS-Win. In PowerShell:", "winget install SSHFS-Win.SSHFS-Win"],
        [
          "Map the drive.",
          `net use P: ${ps(`\\\\sshfs.r\\${target.user}@${target.host}!${target.port}`)}`,
        ],
        ["To remove it:", "net use P: /delete"],
      ],
    },
    {
      title: "In WinSCP",
      steps: [["Paste this as the host name of a new site.", address(target)]],
    },
    terminal(target, ps),
  ],
};
