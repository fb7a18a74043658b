import assert from "node:assert/strict";
import { journey } from "./lab/journey.js";
import { AWKWARD, filesIn, MARKUP, unzip } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";

journey(
  "awkward names stay text through deep links, downloads and zips",
  async ({ user, open }) => {
    const folder = "50% <b>off? #1+2";
    await user.put(filesIn(`/${folder}`, AWKWARD));
    const tab = await open(user);
    await tab.row(folder).click();
    await tab.lists(AWKWARD);

    await tab.row(AWKWARD[3]).click();
    await tab.page.reload();
    await eventually(() => tab.front.locator("pre").textContent(), AWKWARD[3]);
    await tab.page.goBack();
    await tab.lists(AWKWARD);

    const one = await tab.download(() => tab.act(AWKWARD[2], "Download"));
    assert.deepEqual([one.name, `${one.content}`], [AWKWARD[2], AWKWARD[2]]);
    await tab.press("Folder actions");
    const all = await tab.download(() => tab.choose("Download as zip"));
    assert.deepEqual(Object.values(unzip(all.path)).sort(), [...AWKWARD].sort());
    await tab.row(MARKUP).click({ modifiers: ["Control"] });
    await tab.row(AWKWARD[3]).click({ modifiers: ["Shift"] });
    const some = await tab.download(() => tab.press("Download"));
    assert.deepEqual(Object.values(unzip(some.path)).sort(), AWKWARD.slice(1, 4).sort());

    await tab.page.goBack();
    await tab.lists([folder]);
  },
);

journey("files are renamed, moved, copied, deleted and restored", async ({ user, open }) => {
  await user.put(filesIn("", ["a.txt", "b.txt", "c.txt"]));
  const tab = await open(user);
  await tab.press("New");
  await tab.choose("New folder");
  await tab.submit({ Name: "x/y" }, "Create");
  await tab.sees("cannot contain a slash");
  await tab.submit({ Name: "box #1" }, "Create");

  await tab.act("a.txt", "Rename");
  await tab.submit({ Name: "b.txt" }, "Rename");
  await tab.sees("already exists");
  await tab.submit({ Name: MARKUP }, "Rename");
  await tab.lists(["box #1", MARKUP, "b.txt", "c.txt"]);

  await tab.row(MARKUP).dragTo(tab.row("box #1"));
  await tab.lists(["box #1", "b.txt", "c.txt"]);
  await tab.act("b.txt", "Move");
  await tab.press("box #1");
  await tab.press("Move here");
  await tab.act("c.txt", "Copy");
  await tab.press("Copy here");
  await tab.lists(["box #1", "c (2).txt", "c.txt"]);
  assert.deepEqual(await user.names("/box #1"), [MARKUP, "b.txt"]);

  await tab.act("box #1", "Delete");
  await tab.lists(["c (2).txt", "c.txt"]);
  await tab.press("Undo");
  await tab.lists(["box #1", "c (2).txt", "c.txt"]);

  await tab.page.getByLabel("Select all").check();
  await tab.press("Delete");
  await tab.sees("This folder is empty");
  await user.put({ "/c.txt": "newer" });
  await tab.go("Trash");
  await tab.act("c.txt", "Restore");
  await tab.sees("2 items, last deleted first");
  await tab.press("Empty the trash");
  await tab.press("Delete for good");
  await tab.sees("The trash is empty");
  assert.equal(`${await user.read("/c.txt")} ${await user.read("/c (2).txt")}`, "newer c.txt");
});

journey("an earlier version is downloaded and restored", async ({ user, open }) => {
  await user.put({ [`/${MARKUP}`]: "first" });
  await user.put({ [`/${MARKUP}`]: "the second" });
  const tab = await open(user);
  await tab.act(MARKUP, "Versions");
  const earlier = await tab.download(() => tab.front.getByLabel("Download this version").click());
  assert.equal(`${earlier.content}`, "first");
  await tab.press("Restore");
  await tab.sees("Restored the version");
  await tab.press("Close");
  await tab.row(MARKUP).getByText("5 B").waitFor();
  assert.equal(`${await user.read(`/${MARKUP}`)}`, "first");
});
