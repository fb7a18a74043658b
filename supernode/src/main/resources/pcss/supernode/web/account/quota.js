import { Bar } from "../ui/controls.js";
import { bytes } from "../ui/format.js";
import { html } from "../ui/html.js";

/** @typedef {import("../api/me.js").User} User */

/** @param {User} user */
export function usage({ usedBytes, quotaBytes }) {
  return quotaBytes === null
    ? `${bytes(usedBytes)} used`
    : `${bytes(usedBytes)} of ${bytes(quotaBytes)} used`;
}

/**
 * Without a quota, the limit is the disk.
 *
 * @param {{user: User}} props
 */
export function Quota({ user }) {
  const total = user.quotaBytes ?? user.usedBytes + user.freeBytes;
  return html`<div class="quota ${user.usedBytes >= total * 0.9 ? "full" : ""}">
    <${Bar} label="Storage used" part=${user.usedBytes} total=${total} />
    <small>${usage(user)}${user.quotaBytes === null && `, ${bytes(user.freeBytes)} free`}</small>
  </div>`;
}
