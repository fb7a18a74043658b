import assert from "node:assert/strict";
import { request } from "node:http";
import { journey } from "../lab/journey.js";
import { clip, encoded } from "../lab/samples.js";
import { Screen } from "../lab/screen.js";
import { eventually } from "../lab/tab.js";
import { peerLink, visit } from "./lab.js";

const TOP_WIDTH = 320;
/** So slow that the film is still at its start when everybody has come, however long that takes. */
const CRAWL = 0.0625;

let owner;
/** A new link to a film that is encoded once for all journeys. */
export async function filmLink(user) {
  const film = () => clip("testsrc2=s=320x180:r=12:d=40", "sine=d=40");
  owner ??= encoded(user, "/film.mkv", film()).then(() => user);
  return peerLink(await owner, "/film.mkv");
}

async function watch(open, url, count, manner) {
  const viewers = [];
  while (viewers.length < count) {
    const tab = await visit(open, url, { rate: CRAWL, ...manner });
    viewers.push(Object.assign(tab, { screen: new Screen(tab) }));
  }
  return viewers;
}

const each = (viewers, act) => Promise.all(viewers.map(act));
const playAt = (viewers, playbackRate) =>
  each(viewers, ({ screen }) => screen.set({ playbackRate }));
const allEnd = (viewers) =>
  each(viewers, ({ screen }) => eventually(() => screen.get("ended"), true, 3));

/** The source of each layer that each viewer is granted. */
const grants = async (viewers) => (await each(viewers, (tab) => tab.seen("sources ?? []"))).flat();

/** Waits until all have all layers, of which the server sends one copy. */
function treeStands(viewers) {
  const shape = (sources) => [sources.length, sources.filter((it) => it.kind === "node").length];
  return eventually(async () => shape(await grants(viewers)), [3 * viewers.length, 3], 3);
}

/** One of the candidates who sends a layer to another viewer. */
async function relayAmong(candidates, viewers = candidates) {
  let relay;
  await eventually(async () => {
    const names = (await grants(viewers)).map((it) => it.name);
    const ids = await each(candidates, (tab) => tab.seen("id"));
    return Boolean((relay = candidates[ids.findIndex((id) => names.includes(id))]));
  }, true);
  return relay;
}

journey(
  "eight viewers spare the server, and get more layers than it can send",
  async ({ user, open }) => {
    const link = await filmLink(user);
    const viewers = await watch(open, link.url, 8, { optedOut: true });
    const bases = async () => (await grants(viewers)).filter((it) => it.layer === 0).length;
    await eventually(bases, 8);
    await eventually(async () => (await grants(viewers)).length < 16, true);
    assert.deepEqual(await each(viewers, (tab) => tab.seen("sockets")), Array(8).fill(0));

    await each(viewers, (tab) => tab.press("Help deliver"));
    await treeStands(viewers);
    const before = await link.counts();
    await playAt(viewers, 3);
    await allEnd(viewers);
    const after = await link.counts();
    const [origin, peers] = ["originBytes", "peerBytes"].map(
      (count) => after[count] - before[count],
    );
    // measure.js gives the figure, with real time-outs and from the first byte on.
    assert(peers > origin, `${origin} bytes came from the server, and ${peers} from peers`);

    // On a busy machine, upper layers may all have come too late for that speed.
    await each(viewers, (tab) => tab.turn({ rate: 1 }));
    await each(viewers, ({ screen }) => screen.video.evaluate((video) => void video.play()));
    const widest = () => each(viewers, (tab) => tab.seen("widest"));
    await eventually(widest, Array(8).fill(TOP_WIDTH), 3);
  },
);

journey(
  "playback goes on when one relay lies and another's tab is closed",
  async ({ user, open }) => {
    let viewers = await watch(open, (await filmLink(user)).url, 4);
    await treeStands(viewers);
    const liar = await relayAmong(viewers);
    await liar.turn({ lies: true });
    const id = await liar.seen("id");
    await playAt(viewers, 1);
    const complaints = async () => (await each(viewers, (tab) => tab.seen("complaints"))).flat();
    await eventually(async () => (await complaints()).includes(id), true);

    await playAt(viewers, CRAWL);
    const leaver = await relayAmong(
      viewers.filter((tab) => tab !== liar),
      viewers,
    );
    await each(viewers, (tab) => tab.turn({ hasRealPatience: true }));
    await playAt(viewers, 4);
    await leaver.page.close();
    viewers = viewers.filter((tab) => tab !== leaver);
    await allEnd(viewers);
    assert.deepEqual(await each(viewers, (tab) => tab.seen("wasFooled")), [false, false, false]);
  },
);

journey("a live stream is relayed", async ({ origin, user, open }) => {
  const { id } = await user.call("POST", "/streams", { path: "/talk.mkv", live: true });
  const link = await peerLink(user, "/talk.mkv");
  const broadcast = clip("testsrc2=s=160x90:r=12:d=120", "sine=d=120");
  const headers = { Authorization: user.authorization };
  const upload = request(`${origin}/api/v1/streams/${id}/live`, { method: "PUT", headers });
  const second = Math.floor(broadcast.length / 120);
  let at = 8 * second;
  upload.write(broadcast.subarray(0, at));
  const clock = setInterval(() => upload.write(broadcast.subarray(at, (at += second))), 1000);
  try {
    const viewers = await watch(open, link.url, 2, { rate: 1 });
    await each(viewers, (tab) => tab.press("Layers"));
    const relayed = async () => {
      const counts = await each(viewers, (tab) => tab.front.getByText("Another viewer").count());
      return counts[0] + counts[1] > 0 && (await link.counts()).peerBytes > 0;
    };
    await eventually(relayed, true, 2);
    const [edge, { peerBytes }] = [
      (await user.call("GET", `/streams/${id}`)).segments,
      await link.counts(),
    ];
    await each(viewers, ({ screen }) => screen.passes(2 * edge));
    await eventually(async () => (await link.counts()).peerBytes > peerBytes, true);
    await each(viewers, (tab) => tab.sees(/^Live$/));
  } finally {
    clearInterval(clock);
    upload.on("error", () => {}).destroy();
  }
});
