import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { journey } from "./lab/journey.js";
import { AWKWARD, filesIn, MARKUP, unzip } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";
import { User } from "./lab/user.js";

journey("a link with a password opens its folder until it is revoked", async ({ user, open }) => {
  await user.put({ ...filesIn("/<i>album/100% #1", AWKWARD), "/private.txt": "secret" });
  const owner = await open(user);
  await owner.act("<i>album", "Share");
  await owner.submit(
    { "Password (optional)": "open sesame", "Last day (optional)": "2999-01-02" },
    "Create link",
  );
  await owner.sees("With a password, expires Jan 2, 2999");

  const visitor = await open(null, await owner.front.locator("code").textContent());
  await visitor.submit({ Password: "guess" }, "Open");
  await visitor.front.getByRole("alert").waitFor();
  await visitor.submit({ Password: "open sesame" }, "Open");
  await visitor.lists(["100% #1"]);
  const zip = await visitor.download(() => visitor.press("Download all"));
  assert.deepEqual(Object.values(unzip(zip.path)).sort(), [...AWKWARD].sort());
  await visitor.row("100% #1").click();
  await visitor.row(MARKUP).click();
  await eventually(() => visitor.front.locator("pre").textContent(), MARKUP);

  await owner.press("Close");
  await owner.row("<i>album").getByText("Shared").waitFor();
  await owner.go("Shares");
  await owner.press("Revoke");
  await owner.press("Revoke");
  await owner.sees("Nothing yet");
  await visitor.page.reload();
  await visitor.sees("This link does not work");

  const { url } = await user.call("POST", "/shares", { path: `/<i>album/100% #1/${AWKWARD[2]}` });
  await visitor.page.goto(url);
  await eventually(() => visitor.front.locator("pre").textContent(), AWKWARD[2]);
  const file = await visitor.download(() =>
    visitor.page.getByRole("link", { name: "Download" }).click(),
  );
  assert.deepEqual([file.name, `${file.content}`], [AWKWARD[2], AWKWARD[2]]);
});

journey(
  "a folder shared with a user is read-only until editing is allowed",
  async ({ origin, user, open, scratch }) => {
    const friend = await User.create(origin);
    await user.put({ "/team/plan.txt": "the plan" });
    const owner = await open(user);
    await owner.act("team", "Share");
    await owner.press("With a user");
    await owner.submit({ "User name": friend.name }, "Share");
    await owner.front.getByRole("combobox").waitFor();

    const guest = await open(friend);
    await guest.row("team").getByText(user.name).click();
    await guest.sees("read-only");
    assert.equal(await guest.button("New").count(), 0);
    await guest.row("plan.txt").getByRole("button").click();
    await eventually(
      () => guest.page.getByRole("menuitem").allInnerTexts(),
      ["Download", "Copy", "Select"],
    );

    await owner.front.getByRole("combobox").selectOption("Can edit");
    await eventually(async () => (await friend.call("GET", "/entries/team")).writable, true);
    await guest.page.reload();
    await writeFile(join(scratch, "reply.txt"), "agreed");
    await guest.drop(join(scratch, "reply.txt"));
    await guest.lists(["plan.txt", "reply.txt"]);
    assert.equal(`${await user.read("/team/reply.txt")}`, "agreed");

    await guest.go("Shares");
    await guest.press("Leave");
    await guest.press("Leave");
    await guest.sees("Nobody shares a folder with you");
    assert.deepEqual(await user.names("/team"), ["plan.txt", "reply.txt"]);
  },
);
