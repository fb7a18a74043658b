/** @import { Entry } from "./drive.js" */
import { Store } from "../ui/store.js";

/** @typedef {{removed?: string, added?: Entry}} Change a move has both */

/** What this page last did to the drive. Views follow it, so they need not list a folder again. */
export const changes = new Store(/** @type {Change} */ ({}));
