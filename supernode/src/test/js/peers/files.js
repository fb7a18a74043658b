import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { journey } from "../lab/journey.js";
import { media } from "../lab/samples.js";
import { eventually } from "../lab/tab.js";
import { LIMITS, peerLink, visit } from "./lab.js";

/** The same bytes each time, with nothing repeated. */
const noise = (outputLength) =>
  createHash("shake256", { outputLength }).update(`${outputLength}`).digest();

const photo = (hue) => media(`testsrc2=s=800x600,hue=h=${hue}`, "-frames:v", "1", "-f", "mjpeg");

async function downloads(tab, name, content) {
  const saved = await tab.download(() => tab.act(name, "Download"));
  assert.equal(saved.name, name);
  assert(saved.content.equals(content), `${name} is damaged`);
}

/** Waits until the coordinator has been told of that many chunks. */
const announces = (tab, count) => eventually(async () => (await tab.seen("held")) >= count, true);

journey("a second visitor gets an album and a file from the first", async ({ user, open }) => {
  const album = { "1.jpg": photo(0), "2 #.jpg": photo(90), "notes.bin": noise(1_500_000) };
  await user.put(
    Object.fromEntries(Object.entries(album).map(([name, it]) => [`/album/${name}`, it])),
  );
  const owner = await open(user);
  await owner.act("album", "Share");
  await owner.sees("visitors then see each other’s IP addresses");
  await owner.front.getByLabel("Visitors help deliver").check();
  await owner.submit({ "Password (optional)": "open sesame" }, "Create link");
  const url = await owner.front.locator("code").textContent();

  async function browse(tab) {
    await tab.page.locator(".thumbnail img.loaded").nth(1).waitFor();
    await tab.row("2 #.jpg").click();
    await tab.sees("who see your IP address");
    await tab.front.locator(".picture img[src^=blob]").waitFor();
    await tab.press("Close the preview");
  }
  const first = await visit(open, url);
  await first.submit({ Password: "open sesame" }, "Open");
  await browse(first);
  await downloads(first, "notes.bin", album["notes.bin"]);
  const { chunks } = await first.page.evaluate(
    async (link) => (await fetch(`${link}/chunks/notes.bin`)).json(),
    url,
  );
  await announces(first, chunks.length + 3);

  const second = await visit(open, url);
  await second.page.route(/\/s\/[^/]+\/(files|thumbnails)\//, (route) => route.abort());
  await second.submit({ Password: "open sesame" }, "Open");
  await browse(second);
  for (const name of ["2 #.jpg", "notes.bin"]) await downloads(second, name, album[name]);

  await eventually(
    async () => (await user.call("GET", "/shares")).items[0].peerBytes > 1.5e6,
    true,
  );
  await owner.press("Close");
  await owner.go("Shares");
  await owner.sees(/^Sent: 1\.\d+ MB from the server, 1\.\d+ MB from peers$/);
  await owner.front.getByLabel("Visitors help deliver").uncheck();
  await first.page.getByRole("complementary").waitFor({ state: "detached" });
  await eventually(() => first.page.evaluate("caches.keys()"), []);
  await downloads(first, "notes.bin", album["notes.bin"]);
});

journey("a lying, mute or garbled peer costs no wrong byte", async ({ user, open }) => {
  const content = noise(600_000);
  await user.put({ "/box/a.bin": content });
  const { url, counts } = await peerLink(user, "/box");
  const holder = await visit(open, url, { lies: true, boasts: true });
  await downloads(holder, "a.bin", content);
  await announces(holder, 1);
  const id = await holder.seen("id");

  const asker = await visit(open, url, { keepsNothing: true });
  const isAvoided = async () => {
    await downloads(asker, "a.bin", content);
    return (await asker.seen("complaints")).includes(id);
  };
  await eventually(isAvoided, true);
  await holder.turn({ isMute: true });
  await asker.page.reload();
  await asker.turn({ hasRealPatience: true });
  await eventually(isAvoided, true, 2);
  assert.equal((await counts()).peerBytes, 0);

  await holder.turn({ isMute: false, lies: false });
  await asker.page.reload();
  const state = () => asker.seen("channels.at(-1)?.readyState");
  await eventually(() => downloads(asker, "a.bin", content).then(state), "open");
  await asker.seen(`channels.at(-1).send("[]")`);
  await eventually(state, "closed");
});

journey("a browser keeps to the ratio and the cap across visits", async ({ user, open }) => {
  const files = { "small.bin": noise(300_000), "large.bin": noise(3_000_000) };
  await user.put({ "/box/small.bin": files["small.bin"], "/box/large.bin": files["large.bin"] });
  const { url } = await peerLink(user, "/box");
  const holder = await visit(open, url, { boasts: true });
  const asker = await visit(open, url, { keepsNothing: true });
  let earlier = 0;

  /** Asks until the holder has sent more than `least`, and in its next visit until it refuses. */
  async function drain(name, least, most) {
    const afterOneMore = (fact) =>
      downloads(asker, name, files[name]).then(() => holder.seen(fact));
    await eventually(async () => earlier + (await afterOneMore("sent")) > least, true, 2);
    earlier += await holder.seen("sent");
    await holder.page.reload();
    await announces(holder, 1);
    await eventually(async () => (await afterOneMore("refusals")) > 0, true, 2);
    const sent = earlier + (await holder.seen("sent"));
    assert(sent <= most, `${sent} bytes were sent`);
  }
  await downloads(holder, "small.bin", files["small.bin"]);
  await drain("small.bin", 300_000, LIMITS.ratio * 300_000);
  await downloads(holder, "large.bin", files["large.bin"]);
  await asker.page.reload(); // It may avoid the holder by now.
  await drain("large.bin", LIMITS.cap / 2, LIMITS.cap);
});

journey(
  "a visitor who opts out, or cannot take part, uses only the server",
  async ({ user, open }) => {
    const content = photo(0);
    await user.put({ "/a.jpg": content });
    const { url } = await peerLink(user, "/a.jpg");
    const tab = await visit(open, url);
    const getsAll = async (visitor, source) => {
      await visitor.front.locator(`.picture img[src^=${source}]`).waitFor();
      const link = visitor.page.getByRole("link", { name: "Download" });
      const saved = await visitor.download(() => link.click());
      assert.deepEqual([saved.name, saved.content], ["a.jpg", content]);
    };
    await getsAll(tab, "blob");
    await tab.press("Opt out");
    await eventually(() => tab.page.evaluate("caches.keys()"), []);
    await tab.page.reload();
    await getsAll(tab, "http");
    assert.deepEqual([await tab.seen("sockets"), await tab.seen("channels.length")], [0, 0]);
    await tab.press("Help deliver");
    await eventually(() => tab.seen("sockets"), 1);

    const unable = await open(null, url, { script: "delete globalThis.RTCPeerConnection" });
    await getsAll(unable, "http");
    assert.equal(await unable.page.getByRole("complementary").count(), 0);
  },
);
