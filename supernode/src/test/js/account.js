import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { journey } from "./lab/journey.js";
import { MARKUP } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";
import { PASSWORD, User } from "./lab/user.js";

const statusOf = async (user) => (await user.send("GET", "/me")).status;

journey(
  "a key, a token and a new password work, and so does the connect page's command",
  async ({ origin, user, open, scratch }) => {
    await user.put({ "/hello.txt": "hello" });
    const key = join(scratch, "key");
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-C", MARKUP, "-f", key]);
    const tab = await open(user, "/#/account");
    await tab.sees("5 B used");
    await tab.press("Add a key");
    await tab.submit({ "Public key": await readFile(`${key}.pub`, "utf8") }, "Add");
    await tab.page.getByRole("region", { name: "SSH keys" }).getByText(MARKUP).waitFor();

    await tab.press("New token");
    await tab.submit({ Name: "laptop" }, "Create");
    const script = new User(origin, user.name, await tab.front.locator("code").textContent());
    assert.equal(await statusOf(script), 200);
    await tab.press("Close");
    await tab.page.getByRole("region", { name: "Tokens" }).getByLabel("Revoke").click();
    await tab.press("Revoke");
    await tab.sees("You have no tokens");
    assert.equal(await statusOf(script), 401);

    await tab.press("Change password");
    await tab.submit(
      {
        "Current password": PASSWORD,
        "New password": "battery staple",
        "New password again": "typo",
      },
      "Change",
    );
    await tab.sees("differ");
    await tab.submit({ "New password again": "battery staple" }, "Change");
    await tab.sees("Your password is changed");
    assert.equal(await statusOf(new User(origin, user.name, "battery staple")), 200);

    await tab.go("Connect a drive");
    const command = await tab.page.getByText(/^sftp -P/).textContent();
    const known = join(scratch, "known_hosts");
    const options = `-b - -F none -i ${key} -o StrictHostKeyChecking=accept-new -o UserKnownHostsFile=${known}`;
    const listing = execFileSync("sh", ["-c", command.replace("sftp", `sftp ${options}`)], {
      input: "ls\n",
      stdio: "pipe",
    });
    assert.match(`${listing}`, /hello\.txt/);
    await tab.sees(`${execFileSync("ssh-keygen", ["-lf", known])}`.split(" ")[1]);
    await tab.press("macOS");
    await tab.sees("volname=pcss");
    await tab.press("Windows");
    await tab.sees(`\\\\sshfs.r\\${user.name}@127.0.0.1!${command.split(" ")[2]}`);

    await tab.page.goto(`${origin}/#/users`);
    await tab.sees("This page is for admins");
  },
);

journey("an admin manages users and sees the cluster", async ({ origin, open }) => {
  const admin = new User(origin, "admin");
  const anna = new User(origin, "anna");
  const tab = await open(admin, "/#/users");
  const act = (item) => tab.press("Actions for anna").then(() => tab.choose(item));
  await tab.press("New user");
  await tab.submit({ "User name": "anna", Password: PASSWORD, "Quota in GB": "1.5" }, "Create");
  await tab.sees("0 B of 1.5 GB used");
  await act("Edit");
  await tab.submit({ "Quota in GB": "" }, "Save");
  await eventually(async () => (await anna.call("GET", "/me")).quotaBytes, null);
  await act("Disable");
  await tab.sees("Disabled");
  assert.equal(await statusOf(anna), 401);
  await act("Delete");
  await tab.submit({ "Type the user's name": "anna" }, "Delete for good");
  await eventually(async () => (await admin.send("GET", "/users/anna")).status, 404);

  const status = await admin.call("GET", "/cluster");
  const [self] = status.nodes;
  await tab.go("Cluster");
  await tab.page
    .getByRole("region", { name: `Zone ${self.zone}` })
    .getByText(self.id)
    .waitFor();
  await tab.sees("A lone node");

  // The tests of the cluster check these figures; this checks how they show, also in an outage.
  const far = {
    ...self,
    id: "far",
    zone: "office",
    state: "down",
    self: false,
    leader: false,
    freeBytes: null,
  };
  const chunks = {
    memoryHits: 6,
    diskHits: 1,
    edgeFetches: 0,
    holderFetches: 3,
    memoryBytes: 0,
    diskBytes: 0,
  };
  const lookups = { cachedLookups: 3, neighbourLookups: 0, ownerLookups: 1, failedLookups: 0 };
  const json = {
    ...status,
    nodes: [self, far],
    underReplicated: 7,
    cache: { ...chunks, ...lookups },
  };
  await tab.page.route("**/api/v1/cluster", (route) => route.fulfill({ json }));
  await tab.go("Files");
  await tab.page.route("**/api/v1/me", (route) => route.fulfill({ status: 503 }));
  await tab.page.reload();
  await tab.page.getByText("The cluster's status").click();
  await tab.page.getByRole("region", { name: "Zone office" }).getByText("Down").waitFor();
  for (const text of ["1 of 2", "7 to copy", "60%", "75%"]) await tab.sees(text);
});
