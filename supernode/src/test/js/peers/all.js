// Walks the journeys of peer delivery, which need a network and a server of their own.
import { walkAll } from "../lab/journey.js";
import "./embed.js";
import "./files.js";
import { FLAGS, isolate, LIMITS } from "./lab.js";
import "./video.js";

isolate();
await walkAll(
  {
    video: { uplinkBitsPerSecond: LIMITS.uplink },
    peers: { uploadRatio: LIMITS.ratio, uploadMaxBytes: LIMITS.cap },
  },
  FLAGS,
);
