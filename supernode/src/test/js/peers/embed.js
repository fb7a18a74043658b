import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { journey } from "../lab/journey.js";
import { media } from "../lab/samples.js";
import { Screen } from "../lab/screen.js";
import { eventually } from "../lab/tab.js";
import { peerLink, visit } from "./lab.js";
import { filmLink } from "./video.js";

journey(
  "a page of another origin shows pictures and video through peers",
  async ({ origin, user, open }) => {
    await user.put({
      "/album/a #1.jpg": media("testsrc2=s=800x600", "-frames:v", "1", "-f", "mjpeg"),
    });
    const [album, film] = [await peerLink(user, "/album"), await filmLink(user)];
    const plain = await peerLink(user, "/album/a #1.jpg", { peers: false });
    const site = createServer((_, response) =>
      response.setHeader("Content-Type", "text/html").end(`<!doctype html>
      <script type="module" src="${origin}/embed.js"></script>
      <video data-pcss="${film.url}" controls width="320"></video>
      <img data-pcss="${album.url}" data-path="a #1.jpg">
      <img data-pcss="${album.url}" data-path="/a #1.jpg" data-size="256" loading="lazy">
      <img data-pcss="${plain.url}">
      <img data-pcss="${album.url}" data-path="missing.jpg" onerror="this.alt = 'failed'">`),
    );
    await once(site.listen(0, "127.0.0.1"), "listening");
    const base = `http://127.0.0.1:${site.address().port}`;
    const pictures = (tab) =>
      tab.page
        .locator("img")
        .evaluateAll((all) =>
          all.map((it) => it.alt || `${it.src.slice(0, 4)} ${it.naturalWidth}`),
        );
    try {
      const tabs = [];
      while (tabs.length < 2) {
        const tab = await visit(open, "/", {}, { base });
        await eventually(() => pictures(tab), ["blob 800", "blob 256", "http 800", "failed"]);
        await eventually(async () => (await tab.seen("held")) >= 3, true);
        tabs.push(tab);
      }
      await eventually(async () => (await tabs[1].seen("channels.length")) > 0, true);

      const screens = tabs.map((tab) => new Screen(tab));
      const before = (await film.counts()).peerBytes;
      for (const screen of screens) {
        assert.equal(await screen.tab.seen("sources"), undefined);
        await eventually(() => screen.video.evaluate((video) => video.src !== ""), true);
        await screen.video.press("Space");
        await screen.shows();
      }
      await eventually(async () => (await film.counts()).peerBytes > before + 50_000, true);

      const [tab] = tabs;
      await tab.page.getByRole("checkbox", { name: "Help deliver" }).uncheck();
      await tab.page.reload();
      await eventually(() => pictures(tab), ["http 800", "http 256", "http 800", "failed"]);
      assert.deepEqual([await tab.seen("sockets"), await tab.seen("channels.length")], [0, 0]);
    } finally {
      site.close().closeAllConnections();
    }
  },
);
