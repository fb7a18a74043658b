import assert from "node:assert/strict";
import { journey } from "./lab/journey.js";
import { AWKWARD, filesIn, MARKUP } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";

const PHONE = {
  viewport: { width: 360, height: 740 },
  isMobile: true,
  hasTouch: true,
  colorScheme: "dark",
};

journey(
  "a folder of several pages is sorted, and only its visible rows are in the page",
  async ({ user, open }) => {
    const names = Array.from({ length: 1050 }, (_, index) => `file ${index + 1}`);
    for (let from = 0; from < names.length; from += 30) {
      await user.put(filesIn("/many", names.slice(from, from + 30)));
    }
    await user.put({ "/many/file 77": "the largest of them all", "/many/zoo/cat": "" });
    const tab = await open(user, "/#/files/many");
    const shown = () => tab.page.locator(".item bdi").allTextContents();
    await tab.sees("1,051 items ·");
    await eventually(async () => (await shown()).slice(0, 12), ["zoo", ...names.slice(0, 11)]);
    await tab.keys("End");
    await eventually(async () => (await shown()).slice(-2), names.slice(-2));
    assert((await shown()).length < 40);

    await tab.go("Trash");
    await tab.page.goBack();
    await tab.row("file 1050").waitFor();
    await tab.keys("Home");
    await tab.press("Size");
    await eventually(async () => (await shown()).slice(0, 2), ["zoo", "file 77"]);
    await tab.press("Grid view");
    await tab.page.getByRole("grid").press("Control+a");
    await tab.sees("1,051 selected");
    assert((await shown()).length < 80);
  },
);

journey(
  "the keyboard alone opens, selects, renames, deletes and undoes",
  async ({ user, open }) => {
    await user.put(filesIn("/docs", ["apple.txt", "berry.txt", "cherry.txt"]));
    const tab = await open(user);
    const focus = () =>
      tab.page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent.trim(),
      );
    await tab.lists(["docs"]);
    await tab.keys("Delete"); // Only shows the cursor.
    await tab.keys("Enter");
    await tab.lists(["apple.txt", "berry.txt", "cherry.txt"]);

    await tab.keys("c", "F2");
    await tab.front.getByLabel("Name", { exact: true }).waitFor();
    await tab.page.keyboard.type("date\n");
    await tab.lists(["apple.txt", "berry.txt", "date.txt"]);
    await eventually(focus, "Files");

    await tab.keys("Home", "Enter");
    await tab.sees("1 of 3");
    await tab.keys("ArrowRight");
    await eventually(() => tab.front.locator("pre").textContent(), "berry.txt");
    await tab.keys("Escape");
    await eventually(() => tab.page.locator("dialog").count(), 0);

    await tab.keys("Shift+F10");
    await eventually(focus, "Download");
    await tab.keys("ArrowDown");
    await eventually(focus, "Share");
    await tab.keys("Escape", "Shift+ArrowDown");
    await tab.sees("2 selected");
    await tab.keys("Delete");
    await tab.lists(["date.txt"]);
    await tab.sees("Deleted 2 items");
    await tab.keys("Control+z");
    await tab.lists(["apple.txt", "berry.txt", "date.txt"]);

    await tab.keys("Backspace");
    await tab.lists(["docs"]);
    await tab.keys("/");
    await eventually(focus, "Search");
  },
);

journey("the colours follow the system's light or dark theme", async ({ user, open }) => {
  const { page } = await open(user);
  const hasLightText = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).color)[0]) > 128);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await eventually(hasLightText, colorScheme === "dark");
  }
});

journey("on a phone, every page fits and files are managed by touch", async ({ user, open }) => {
  const long = "a name that is far too long for any phone to show ".repeat(4) + "end";
  await user.put(filesIn(`/${long}`, AWKWARD));
  await user.call("POST", "/shares", { path: `/${long}` });
  const tab = await open(user, "/", PHONE);
  const overflowing = () =>
    tab.page
      .locator("html, main, .toolbar, .scroller")
      .evaluateAll((parts) =>
        parts
          .filter((part) => part.scrollWidth > Math.min(part.clientWidth, 360))
          .map((part) => part.className),
      );

  await tab.row(long).tap();
  const { x, y } = await tab.row(MARKUP).boundingBox();
  const screen = await tab.page.context().newCDPSession(tab.page);
  await screen.send("Input.dispatchTouchEvent", {
    type: "touchStart",
    touchPoints: [{ x: x + 99, y: y + 20 }],
  });
  await tab.sees("1 selected");
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await tab.row(AWKWARD[0]).tap();
  await tab.sees("2 selected");
  assert.deepEqual(await overflowing(), []);
  await tab.button("Delete").tap();
  await tab.lists(AWKWARD.slice(2));
  assert.deepEqual(await overflowing(), []);

  const pages = {
    Shares: "never expires",
    Trash: MARKUP,
    "Connect a drive": "sshfs -p",
    Account: "no tokens",
  };
  for (const [page, text] of Object.entries(pages)) {
    await tab.button("Menu").tap();
    await tab.go(page);
    await tab.sees(text);
    assert.deepEqual(await overflowing(), [], page);
  }
  const background = () =>
    tab.page.locator("main").evaluate((main) => getComputedStyle(main).backgroundColor);
  assert.notEqual(await background(), "rgb(255, 255, 255)");
  await tab.press("Light");
  await eventually(background, "rgb(255, 255, 255)");
});
