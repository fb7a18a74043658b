import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdir, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { journey } from "./lab/journey.js";
import { AWKWARD, MARKUP } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";
import { encode, User } from "./lab/user.js";
import { faultyWire } from "./lab/wire.js";

const MIB = 1 << 20;

/** Bytes that are the same in each run, and do not repeat. */
const noise = (size) => createHash("shake128", { outputLength: size }).digest();

journey(
  "a dropped folder is uploaded whole, and a conflict is asked about",
  async ({ user, open, scratch }) => {
    const top = join(scratch, "trip #1");
    await mkdir(join(top, "empty"), { recursive: true });
    await mkdir(join(top, "many"));
    // More than the browser reads of a folder at a time.
    for (let index = 0; index < 105; index++) await writeFile(join(top, "many", `${index}`), "");
    for (const name of AWKWARD) await writeFile(join(top, name), name);
    const taken = new Date("2020-02-03T04:05:06Z");
    await utimes(join(top, MARKUP), taken, taken);

    const tab = await open(user);
    await tab.drop(top);
    await tab.sees("Uploaded 111 items");
    await tab.lists(["trip #1"]);
    assert.deepEqual(await user.names("/trip #1"), [...AWKWARD, "empty", "many"].sort());
    assert.equal((await user.names("/trip #1/many")).length, 105);
    const entry = await user.call("GET", `/entries${encode(`/trip #1/${MARKUP}`)}`);
    assert.deepEqual(new Date(entry.modified), taken);

    await tab.row("trip #1").click();
    await tab.row("many").waitFor();
    const [first, , , fourth] = AWKWARD.map((name) => join(top, name));
    await writeFile(first, "changed");
    await tab.drop(first, fourth);
    await tab.press("Keep both");
    await tab.sees("Uploaded 1 item, 1 skipped");
    assert.equal(`${await user.read(`/trip #1/${AWKWARD[0]}`)}`, AWKWARD[0]);
    assert.equal(`${await user.read("/trip #1/  two spaces (2).txt")}`, "changed");

    await tab.press("New");
    const [chooser] = await Promise.all([
      tab.page.waitForEvent("filechooser"),
      tab.choose("Upload files"),
    ]);
    await chooser.setFiles(first);
    await tab.press("Replace");
    await eventually(async () => `${await user.read(`/trip #1/${AWKWARD[0]}`)}`, "changed");
  },
);

journey(
  "an upload resumes after a cut connection and after a reload",
  async ({ origin, user, open, scratch }) => {
    const content = noise(24 * MIB);
    const file = join(scratch, "film 100%.bin");
    await writeFile(file, content);
    const wire = await faultyWire(origin);
    try {
      const tab = await open(user, "/", { base: wire.base });
      const offsets = [];
      tab.page.on("request", (request) => offsets.push(request.headers()["upload-offset"]));
      Object.assign(wire, { cutAt: 5 * MIB, stallAt: 14 * MIB });
      await tab.drop(file);
      await eventually(() => wire.sent > wire.stallAt, true);
      await tab.page.getByLabel("Upload progress").waitFor();
      assert.deepEqual(await user.names("/"), []);

      wire.resume();
      await tab.page.reload();
      await tab.drop(file);
      await tab.sees("Uploaded 1 item");
      assert(content.equals(await user.read("/film 100%.bin")));
      assert.equal(offsets.filter((offset) => offset === "0").length, 1, "It started over.");
    } finally {
      wire.close();
    }
  },
);

journey(
  "a cancelled upload frees its quota, and a refused one says why",
  async ({ origin, user, open, scratch }) => {
    const setQuota = (quotaBytes) =>
      new User(origin, "admin").call("PATCH", `/users/${user.name}`, { quotaBytes });
    const file = join(scratch, "large.bin");
    await writeFile(file, noise(5 * MIB));
    await setQuota(MIB);
    const wire = await faultyWire(origin);
    try {
      const tab = await open(user, "/", { base: wire.base });
      await tab.drop(file);
      await tab.sees("1 failed");
      await tab.sees("quota");

      await setQuota(6 * MIB);
      wire.stallAt = MIB;
      await tab.press("Retry");
      await eventually(() => wire.sent > wire.stallAt, true);
      wire.resume();
      const putAnother = async () =>
        (await user.send("PUT", "/files/other", noise(2 * MIB))).status;
      await tab.press("Cancel large.bin");
      await eventually(putAnother, 201);
      assert.deepEqual(await user.names("/"), ["other"]);
    } finally {
      wire.close();
    }
  },
);
