const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];
const WHOLE = new Intl.NumberFormat();
const ROUGH = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {number} size */
export function bytes(size) {
  let unit = 0;
  for (; size >= 999.5 && unit < UNITS.length - 1; unit++) size /= 1000;
  return `${ROUGH.format(size)} ${UNITS[unit]}`;
}

/** @param {number} rate in bit/s */
export const bitRate = (rate) => bytes(rate).replace(/B$/, "bit/s");

/** @param {number} number */
export const whole = (number) => WHOLE.format(number);

/** @param {number} number @param {string} one @param {string} [many] */
export const count = (number, one, many = one + "s") =>
  `${whole(number)} ${number === 1 ? one : many}`;

/**
 * The day, or for today the time.
 *
 * @param {string} time
 */
export function day(time) {
  const date = new Date(time);
  if (date.toDateString() === new Date().toDateString()) return `Today, ${CLOCK.format(date)}`;
  return isNaN(date.getTime()) ? time : DAY.format(date);
}

/** @param {string} time */
export const moment = (time) => (isNaN(Date.parse(time)) ? time : MOMENT.format(new Date(time)));

/**
 * Shows the characters that would hide or reorder part of a name.
 *
 * @param {string} name
 */
export const visible = (name) => name.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");

/**
 * A name inside a sentence, whose direction it cannot change.
 *
 * @param {string} name
 */
export const quoted = (name) => `“\u2068${visible(name)}\u2069”`;

/**
 * One by its name, or several by their number.
 *
 * @param {{name: string}[]} items
 */
export const named = (items) =>
  items.length === 1 ? quoted(items[0].name) : count(items.length, "item");
