// Measures what peers save. Eight viewers open a link two seconds apart, and play its film to the
// end: with peers and without, on a free uplink and on a limited one.
//   node src/test/js/peers/measure.js [VIDEO]
import { readFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { inLab, walk } from "../lab/journey.js";
import { clip, encoded } from "../lab/samples.js";
import { Screen } from "../lab/screen.js";
import { FLAGS, isolate, LIMITS, peerLink, visit } from "./lab.js";

const VIEWERS = 8;

isolate();
const film = process.argv[2]
  ? await readFile(process.argv[2])
  : clip("testsrc2=s=320x180:r=12:d=40", "sine=d=40");

/** Notes the width of the picture four times a second. */
function sample(video) {
  globalThis.widths = [];
  setInterval(() => video.ended || globalThis.widths.push(video.videoWidth), 250);
}

async function run(open, link, layers) {
  const widths = await Promise.all(
    Array.from({ length: VIEWERS }, async (_, index) => {
      await setTimeout(2000 * index);
      const { video, tab } = new Screen(await visit(open, link.url, { hasRealPatience: true }));
      tab.page.setDefaultTimeout(0);
      await video.evaluate(sample);
      await video.evaluate((it) => new Promise((resolve) => (it.onended = resolve)));
      return tab.page.evaluate("widths");
    }),
  );
  const shown = widths.flat().map((width) => layers.filter((it) => it.width <= width).length);
  const meanLayers = Number((shown.reduce((sum, count) => sum + count) / shown.length).toFixed(2));
  const { originBytes, peerBytes } = await link.counts();
  return { originBytes, peerBytes, meanLayers };
}

for (const uplink of [undefined, LIMITS.uplink]) {
  await inLab({ video: { uplinkBitsPerSecond: uplink } }, FLAGS, async (server, browser) => {
    let stream;
    for (const peers of [false, true]) {
      await walk(server, browser, async ({ user, open }) => {
        stream ??= { user, ...(await encoded(user, "/film.mkv", film)) };
        const link = await peerLink(stream.user, "/film.mkv", { peers });
        console.log(JSON.stringify({ uplink, peers, ...(await run(open, link, stream.layers)) }));
      });
    }
  });
}
