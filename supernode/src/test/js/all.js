// Walks every journey in one Chromium against one real server. To walk some:
//   node --test-name-pattern=upload src/test/js/all.js
import "./account.js";
import "./files.js";
import { walkAll } from "./lab/journey.js";
import "./navigation.js";
import "./player.js";
import "./previews.js";
import "./search.js";
import "./session.js";
import "./shares.js";
import "./uploads.js";

/** The video that the server may send: all of one test film, but not of two. */
const UPLINK = 560_000;

await walkAll({ video: { uplinkBitsPerSecond: UPLINK } });
