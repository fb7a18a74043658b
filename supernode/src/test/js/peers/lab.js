import { spawnSync } from "node:child_process";
import { LAUNCHER } from "../lab/server.js";

const NAMESPACE = ["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];

/**
 * Runs this script anew in a network namespace that has only loopback, so that WebRTC can reach
 * nothing else, and exits. Where the machine allows none, it says so and exits.
 */
export function isolate() {
  if (process.env.PCSS_ISOLATED) return;
  if (spawnSync("unshare", [...NAMESPACE, "true"]).status !== 0) {
    console.warn("Peer delivery is skipped, since unshare cannot make a network namespace.");
    process.exit(0);
  }
  spawnSync(LAUNCHER, ["--help"], { stdio: ["ignore", "ignore", "inherit"] }); // It may build.
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, PCSS_ISOLATED: "1" };
  const { status } = spawnSync("unshare", [...NAMESPACE, ...command], { stdio: "inherit", env });
  process.exit(status ?? 1);
}

export const FLAGS = ["--allow-loopback-in-peer-connection"];

/** What the tests' server asks of browsers, and may send of video: eight base layers, and little more. */
export const LIMITS = { ratio: 2, cap: 5_000_000, uplink: 1_200_000 };

/** A link with peers on, which can tell the server's counts. */
export async function peerLink(user, path, more = {}) {
  const { id, url } = await user.call("POST", "/shares", { path, peers: true, ...more });
  const counts = async () => (await user.call("GET", "/shares")).items.find((it) => it.id === id);
  return { id, url, counts };
}

/** Runs in a page before its own scripts. It watches, and on demand makes the page a bad peer. */
function spy(manner) {
  const seen = { manner, sockets: 0, channels: [], held: 0, sent: 0, refusals: 0, complaints: [] };
  globalThis.seen = seen;
  const LIE = 0xa5;
  const around = (owner, method, wrapper) => {
    const original = owner[method];
    owner[method] = function (...args) {
      return wrapper((...changed) => original.apply(this, changed), ...args);
    };
  };

  // Unless it is told otherwise, a page waits long for a peer, so that no outcome depends on speed.
  const stretch = (millis) => (manner.hasRealPatience ? millis : 50 * millis);
  around(AbortSignal, "timeout", (timeout, millis) => timeout(stretch(millis)));
  around(globalThis, "setTimeout", (set, task, millis, ...rest) =>
    set(task, millis > 1100 ? stretch(millis) : millis, ...rest),
  );

  around(RTCPeerConnection.prototype, "addIceCandidate", async (add, ice) =>
    ice.candidate.includes(" 127.0.0.1 ") ? add(ice) : undefined,
  );
  around(RTCPeerConnection.prototype, "createDataChannel", (create, ...args) => {
    seen.channels.push(create(...args));
    return seen.channels.at(-1);
  });
  around(RTCDataChannel.prototype, "send", (send, data) => {
    if (manner.isMute) return;
    if (typeof data !== "string") seen.sent += data.length - 4;
    else if (Object.keys(JSON.parse(data)).length === 1) seen.refusals++;
    if (typeof data !== "string" && manner.lies) data.fill(LIE, 1000, 1100);
    send(data);
  });
  globalThis.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      seen.sockets++;
      this.addEventListener("message", ({ data }) => (seen.id = JSON.parse(data).id ?? seen.id));
    }

    send(text) {
      const message = JSON.parse(text);
      if (message.t === "have") seen.held += message.hashes.length;
      if (message.t === "find") seen.complaints.push(...message.avoid);
      // Then only the browser's own ledger stands between it and the others.
      if (message.t === "ledger" && manner.boasts)
        Object.assign(message, { downloaded: 1e9, uploaded: 0 });
      super.send(JSON.stringify(message));
    }
  };
  if (manner.keepsNothing) Cache.prototype.put = () => Promise.reject(new Error("full"));

  around(globalThis, "fetch", async (fetch, url, request) => {
    const response = await fetch(url, request);
    if (response.ok && /\/v\/[^/]+$/.test(url)) {
      seen.complaints.push(...(JSON.parse(request.body).avoid ?? []));
      seen.sources = (await response.clone().json()).sources;
    }
    return response;
  });
  around(SourceBuffer.prototype, "appendBuffer", (append, bytes) => {
    let run = 0;
    seen.wasFooled ||= bytes.some((byte) => (run = byte === LIE ? run + 1 : 0) > 40);
    append(bytes);
  });
  const listen = (type, listener) => addEventListener(type, ({ target }) => listener(target), true);
  listen("resize", (video) => (seen.widest = Math.max(seen.widest ?? 0, video.videoWidth)));
  if (manner.rate) listen("play", (video) => (video.playbackRate = manner.rate));
}

/** Opens an address as a visitor whose browser can reach the others on loopback. */
export async function visit(open, address, manner = {}, options = {}) {
  const optOut = manner.optedOut ? `localStorage["pcss.peers"] ??= "false";` : "";
  const tab = await open(null, address, {
    script: `${optOut}(${spy})(${JSON.stringify(manner)})`,
    // Without these, a page sees no address but that of the default route.
    permissions: ["camera", "microphone"],
    viewport: { width: 400, height: 560 }, // Many large ones would keep the processor busy.
    ...options,
  });
  return Object.assign(tab, {
    /** What the spy has noted. */
    seen: (fact) => tab.page.evaluate(`seen.${fact}`),
    turn: (bad) => tab.page.evaluate((now) => void Object.assign(globalThis.seen.manner, now), bad),
  });
}
