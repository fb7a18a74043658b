import { remembered } from "../api/store.js";

const savesData = /** @type {any} */ (navigator).connection?.saveData === true;

/** Whether the visitor takes part in peer delivery, for all links on this site. */
export const isHelping = remembered("peers", !savesData);
