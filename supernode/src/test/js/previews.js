import assert from "node:assert/strict";
import { journey } from "./lab/journey.js";
import { media, pdf, sidewaysPhoto } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";

/** The shape of a picture as the page draws it, and the colours of its top and bottom. */
function looks(image) {
  return image.evaluate((element) => {
    const canvas = new OffscreenCanvas(4, 4).getContext("2d");
    canvas.drawImage(element, 0, 0, 4, 4);
    const colour = (y) => (canvas.getImageData(0, y, 1, 1).data[0] > 128 ? "red" : "blue");
    return [element.naturalHeight / element.naturalWidth, colour(0), colour(3)];
  });
}

journey("a sideways photo is upright in the grid and in its preview", async ({ user, open }) => {
  await user.put({ "/2024/100% #1.jpg": sidewaysPhoto(), "/notes.txt": "no photo" });
  await eventually(async () => (await user.call("GET", "/search?type=image")).total, 1);
  const tab = await open(user, "/#/photos");
  await tab.lists(["100% #1.jpg"]);
  await eventually(() => looks(tab.page.locator(".item img.loaded")), [2, "red", "blue"]);
  await tab.row("100% #1.jpg").click();
  await eventually(() => looks(tab.front.getByRole("img")), [2, "red", "blue"]);

  await tab.press("More actions");
  await tab.choose("Delete");
  await tab.sees("No photos yet");
});

journey(
  "text, PDF, audio and video are previewed, and nothing in them runs",
  async ({ user, open }) => {
    const script = "<script>alert(1)</script>";
    await user.put({
      "/1.html": `${script} é`,
      "/2.txt": Buffer.from("\ufeffGrüße", "utf16le"),
      "/3.pdf": pdf("First page", "Two", "Three", "Four", "Last page"),
      "/4.wav": media("sine=d=2", "-f", "wav"),
      "/5.webm": media("testsrc=d=2:s=64x48:r=5", "-c:v", "libvpx", "-f", "webm"),
      "/6.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20">${script}</svg>`,
      "/7.pdf": "not a PDF",
      "/8.bin": Buffer.from([1, 0, 2]),
    });
    const tab = await open(user, "/#/files?open=/1.html");
    const played = (tag) =>
      tab.front.locator(tag).evaluate((player) => (player.play(), player.currentTime > 0));
    const steps = [
      () => tab.sees("Grüße"),
      async () => {
        await tab.sees("First page");
        const darkPixels = await tab.front
          .locator("canvas")
          .first()
          .evaluate((canvas) => {
            const { data } = canvas
              .getContext("2d")
              .getImageData(0, 0, canvas.width, canvas.height / 4);
            return data.filter((value) => value < 99).length / data.length;
          });
        assert(darkPixels > 0.001 && darkPixels < 0.1, `${darkPixels}`);
        await tab.front.getByLabel("Page 5").scrollIntoViewIfNeeded();
        await tab.sees("Last page");
      },
      () => eventually(() => played("audio"), true),
      () =>
        tab
          .press("Play")
          .then(() =>
            eventually(
              () => tab.front.locator("video").evaluate((video) => video.currentTime > 0),
              true,
            ),
          ),
      () =>
        eventually(() => tab.front.getByRole("img").evaluate((image) => image.naturalWidth), 30),
      () => tab.sees("This PDF is damaged"),
      () => tab.sees("cannot be shown here"),
    ];
    await tab.sees(`${script} é`);
    for (const step of steps) {
      await tab.press("Next");
      await step();
    }
  },
);
