import assert from "node:assert/strict";
import { request } from "node:http";
import { Meter } from "../../main/resources/pcss/supernode/web/player/meter.js";
import { Sources } from "../../main/resources/pcss/supernode/web/player/sources.js";
import { Tracker } from "../../main/resources/pcss/supernode/web/player/tracker.js";
import { unpack } from "../../main/resources/pcss/supernode/web/player/tracks.js";
import { journey } from "./lab/journey.js";
import { clip, encoded } from "./lab/samples.js";
import { Screen } from "./lab/screen.js";
import { eventually } from "./lab/tab.js";
import { narrowWire } from "./lab/wire.js";

const WIDTHS = { base: 160, middle: 320, top: 640 };
/** Carries the film's base layer and sound, of 128 kbit/s, but not the next layer's 96. */
const NARROW = 190_000;

let filming;
/** A film that is longer than a player's buffer. The first journey that asks has it encoded. */
function film(owner) {
  return (filming ??= (async () => {
    const path = "/film.mkv";
    const { id, player } = await encoded(
      owner,
      path,
      clip("testsrc2=s=640x360:r=12:d=44", "sine=d=44"),
    );
    const { url } = await owner.call("POST", "/shares", { path });
    return { owner, path, id, player, link: new URL(url).pathname };
  })());
}

journey(
  "a video starts on its base layer and follows the bandwidth",
  async ({ origin, user, open }) => {
    const wire = await narrowWire(origin);
    try {
      const screen = await Screen.in(open, null, (await film(user)).link, { base: wire.base });
      const { tab } = screen;
      await screen.set({ loop: true });
      const box = await screen.video.boundingBox();
      await screen.shows(WIDTHS.top);
      assert.equal((await screen.seen()).firstWidth, WIDTHS.base);
      assert.equal(Math.round(await screen.get("duration")), 44);
      await tab.press("Layers");
      await eventually(() => screen.layers(), ["Playing", "Playing", "Playing"]);

      wire.bitsPerSecond = NARROW;
      await screen.shows(WIDTHS.base);
      await eventually(() => screen.layers(), ["Playing", "Not granted", "Not granted"]);
      assert.deepEqual(await screen.video.boundingBox(), box);
      wire.bitsPerSecond = Infinity;
      await screen.shows(WIDTHS.top);
      await screen.choose("180p");
      await screen.shows(WIDTHS.middle);

      await screen.set({ loop: false, currentTime: 43 });
      await eventually(() => screen.get("ended"), true);
      assert((await screen.video.evaluate((video) => video.buffered.start(0))) > 10);
    } finally {
      wire.close();
    }
  },
);

journey(
  "viewers behind one link all get the base layer before any gets more",
  async ({ origin, user, open }) => {
    const wire = await narrowWire(origin);
    try {
      const screens = [];
      for (let viewer = 0; viewer < 3; viewer++) {
        screens.push(await Screen.in(open, null, (await film(user)).link, { base: wire.base }));
        await screens[viewer].set({ loop: true });
        await screens[viewer].tab.press("Layers");
      }
      // The server's uplink has room for three base layers and one more, or for one whole video.
      wire.bitsPerSecond = 1_500_000;
      const widths = async () =>
        (await Promise.all(screens.map((each) => each.get("videoWidth")))).sort();
      await eventually(widths, [WIDTHS.base, WIDTHS.base, WIDTHS.middle]);
      await Promise.all(screens.map((screen) => screen.shows()));

      for (const screen of screens.slice(1)) await screen.pause();
      await screens[0].shows(WIDTHS.top);
      // Leaves at once, so that the next journey need not wait for its share.
      await screens[0].tab.page.goto("about:blank");
    } finally {
      wire.close();
    }
  },
);

function noteSound() {
  const { addSourceBuffer } = MediaSource.prototype;
  MediaSource.prototype.addSourceBuffer = function (type) {
    const buffer = addSourceBuffer.call(this, type);
    if (!type.startsWith("audio")) return buffer;
    const append = buffer.appendBuffer.bind(buffer);
    globalThis.sound = { buffer, parts: [] };
    buffer.appendBuffer = (bytes) => (globalThis.sound.parts.push(bytes), append(bytes));
    return buffer;
  };
}

/** Where the browser has put the sound, and when that first gets loud, in hundredths of a second. */
async function hearSound() {
  const { buffer, parts } = globalThis.sound;
  const bytes = await new Blob(parts).arrayBuffer();
  const decoded = await new OfflineAudioContext(1, 1, 48_000).decodeAudioData(bytes);
  const beep = decoded.getChannelData(0).findIndex((sample) => sample > 0.2) / 48_000;
  return [buffer.buffered.start(0), beep, buffer.buffered.end(0)].map((at) => Math.round(100 * at));
}

function brightness(video) {
  const canvas = new OffscreenCanvas(1, 1).getContext("2d");
  canvas.drawImage(video, 0, 0, 1, 1);
  return canvas.getImageData(0, 0, 1, 1).data[0] > 128 ? "white" : "black";
}

journey("only Play starts a job, and a flash comes with its beep", async ({ user, open }) => {
  const flash = "color=black:s=320x180:r=12:d=6,negate=enable='gte(t,3)'";
  const beep = "aevalsrc='gte(t,3)*sin(4000*t)/2':d=6:s=48000";
  await user.put({ "/a.txt": "first", "/b.mkv": clip(flash, beep), "/c.mp4": "no video" });
  const screen = await Screen.in(open, user, "/#/files?open=/a.txt", {
    script: `(${noteSound})()`,
  });
  const { tab } = screen;
  const asked = [];
  tab.page.on(
    "request",
    (sent) => sent.url().endsWith("/streams") && asked.push(sent.postDataJSON().path),
  );
  await tab.sees("1 of 3");
  await tab.press("Next");
  await tab.button("Play").waitFor();
  await tab.press("Next");
  await tab.press("Play");
  await tab.sees("No preview");
  assert.deepEqual(asked, ["/c.mp4"]);

  await tab.press("Previous");
  await tab.press("Play");
  await screen.passes(0);
  await screen.pause();
  await screen.set({ currentTime: 0 });
  await eventually(() => tab.page.evaluate(hearSound), [0, 300, 600], 2);
  for (const [currentTime, colour] of [
    [3.02, "white"],
    [2.98, "black"],
  ]) {
    await screen.set({ currentTime });
    await eventually(() => screen.video.evaluate(brightness), colour);
  }
  // Each seek has a paused player ask for layers anew.
  const widthAfterSeek = (video) => (video.seeking || (video.currentTime = 2.98), video.videoWidth);
  await eventually(() => screen.video.evaluate(widthAfterSeek), 320);

  await screen.choose("Original");
  await eventually(async () => /\/files\/b\.mkv/.test(await screen.get("currentSrc")), true);
  await eventually(
    () =>
      screen.video.evaluate((video) => [
        video.readyState,
        video.paused,
        video.currentTime.toFixed(1),
      ]),
    [4, true, "3.0"],
  );
});

journey(
  "a link's video plays without the tracker, but not once it is revoked",
  async ({ user, open }) => {
    const { owner, path } = await film(user);
    const share = await owner.call("POST", "/shares", { path, password: "open sesame" });
    const screen = await Screen.in(open, null, share.url);
    const { tab } = screen;
    const reports = /\/v\/[^/]+$/;
    await tab.page.route(reports, (route) => route.abort());
    await tab.submit({ Password: "open sesame" }, "Open");
    await screen.set({ loop: true });
    await screen.shows(WIDTHS.base);
    await tab.page.unroute(reports);
    await screen.shows(WIDTHS.top);

    await owner.call("DELETE", `/shares/${share.id}`);
    await tab.sees("No preview");
    assert.equal(await screen.video.count(), 0);
  },
);

journey(
  "reports and fetches move to another node when the page's own dies",
  async ({ origin, user }) => {
    const { id, link } = await film(user);
    const door = await narrowWire(origin);
    globalThis.location = new URL(door.base);
    let answers = 0;
    const tracker = new Tracker(`${door.base}${link}/streams/${id}`, { onStream: () => answers++ });
    const sources = new Sources(tracker, new Meter());
    const report = async () => (
      await tracker.attend(() => ({})),
      Math.min(answers, tracker.granted)
    );
    try {
      await eventually(report, 1);
      // The same server, past the wire, stands for the other node.
      tracker.nodes.push(origin);
      door.close();
      const wish = { segment: 1, track: 0, signal: new AbortController().signal };
      await eventually(async () => unpack(await sources.download(wish)).length, 24);
      assert.equal(sources.used[0].url, origin);
      assert.equal(sources.unreachable.length, 1);
      answers = 0;
      await eventually(report, 1);
    } finally {
      tracker.leave();
      door.close();
      delete globalThis.location;
    }
  },
);

journey("a browser without VP9 gets H.264, or else the file", async ({ user, open }) => {
  const { owner, player } = await film(user);
  const noVp9 = "MediaSource.isTypeSupported = () => false;";
  const noHls = "HTMLMediaElement.prototype.canPlayType = () => '';";
  for (const [script, source] of [
    [noVp9, /hls\/h264\.m3u8$/],
    [noVp9 + noHls, /files\/film\.mkv/],
  ]) {
    const screen = await Screen.in(open, owner, player, { script });
    await screen.set({ loop: true });
    await screen.shows();
    assert.match(await screen.get("currentSrc"), source);
    await screen.tab.sees("This browser cannot play layers");
    await screen.tab.page.close();
  }
});

journey(
  "a live video is joined near its edge, and ends as a recording",
  async ({ origin, user, open }) => {
    const { id, player } = await user.call("POST", "/streams", { path: "/talk.mkv", live: true });
    const segments = async () => (await user.call("GET", `/streams/${id}`)).segments;
    const broadcast = clip("testsrc2=s=320x180:r=12:d=40", "sine=d=40");
    const headers = { Authorization: user.authorization };
    const upload = request(`${origin}/api/v1/streams/${id}/live`, { method: "PUT", headers });
    try {
      // In bursts, so that where the edge is depends on no clock.
      const half = broadcast.length >> 1;
      upload.write(broadcast.subarray(0, half));
      await eventually(async () => (await segments()) >= 8, true);
      const screen = await Screen.in(open, user, player);
      const { tab } = screen;
      const hasShown = async (from, to) =>
        (await screen.seen()).seconds.some((time) => from < time && time < to);
      await tab.sees(/^Live$/);
      await screen.passes(13);
      await screen.pause();

      upload.write(broadcast.subarray(half, -1000));
      await eventually(async () => (await screen.get("duration")) > 34, true);
      await screen.play();
      await screen.passes(31);
      assert(!(await hasShown(0, 12)), "It started far from the edge.");
      assert(!(await hasShown(24, 30)), "It did not skip what it had missed.");
      upload.end(broadcast.subarray(-1000));
      await tab.front.getByText(/^Live$/).waitFor({ state: "detached" });
      await screen.set({ currentTime: 39 });
      await eventually(() => screen.get("ended"), true);
      await screen.play();
      await eventually(() => hasShown(0, 12), true);
    } finally {
      upload.on("error", () => {}).destroy();
    }
  },
);
