import htm from "htm";
import { h } from "preact";

/** @typedef {import("preact").ComponentChildren} Children */
/** @typedef {(event: Event & {currentTarget: HTMLInputElement}) => void} Handler */

/**
 * Makes elements from a template. Values become text or attributes, never markup.
 *
 * @type {(strings: TemplateStringsArray, ...values: (Children | Handler)[]) => Children}
 */
export const html = /** @type {any} */ (htm).bind(h);
