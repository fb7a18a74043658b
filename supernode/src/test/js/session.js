import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { journey } from "./lab/journey.js";
import { PASSWORD } from "./lab/user.js";

journey(
  "signing in keeps the place, also when a session lapses in mid-action",
  async ({ user, open }) => {
    await user.put({ "/deep/a.txt": "a" });
    const tab = await open(null, "/#/files/deep");
    await tab.submit({ "User name": user.name, Password: "wrong" }, "Sign in");
    await tab.front.getByRole("alert").waitFor();
    await tab.submit({ Password: PASSWORD }, "Sign in");

    await tab.act("a.txt", "Rename");
    await tab.page.context().clearCookies();
    await tab.submit({ Name: "b.txt" }, "Rename");
    await tab.sees("Sign in again");
    await tab.keys("Escape", "Escape");
    await tab.submit({ Password: PASSWORD }, "Sign in");
    await tab.lists(["b.txt"]);

    await tab.page.route("**/folders/**", (route) => route.abort());
    await tab.go("Files");
    await tab.sees("The server cannot be reached");
    await tab.page.unrouteAll();
    await tab.press("Try again");
    await tab.lists(["deep"]);

    const cookies = await tab.page.context().cookies();
    await tab.press("Sign out");
    await tab.button("Sign in").waitFor();
    await tab.page.context().addCookies(cookies);
    await tab.page.reload();
    await tab.button("Sign in").waitFor();
  },
);

journey("a page of another origin cannot use the login", async ({ origin, user, open }) => {
  await user.put({ "/a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>' });
  const tab = await open(user);
  await tab.lists(["a.svg"]);
  // Another port is the same site, so the browser does send the cookie from there.
  const other = createServer((request, response) =>
    response.setHeader("Content-Type", "text/html").end("<body>"),
  );
  await once(other.listen(0, "127.0.0.1"), "listening");
  try {
    const page = await tab.page.context().newPage();
    await page.goto(`http://127.0.0.1:${other.address().port}/`);
    const outcomes = await page.evaluate(async (api) => {
      const move = {
        method: "POST",
        credentials: "include",
        body: '{"from": "/a.svg", "to": "/b.svg"}',
      };
      const image = Object.assign(new Image(), { src: `${api}/files/a.svg` });
      const tries = await Promise.allSettled([
        fetch(`${api}/me`, { credentials: "include" }),
        fetch(`${api}/move`, { ...move, headers: { "X-Requested-With": "pcss" } }),
        fetch(`${api}/move`, { ...move, mode: "no-cors" }),
        image.decode(),
      ]);
      return tries.map((outcome) => outcome.status);
    }, `${origin}/api/v1`);
    assert.deepEqual(outcomes, Array(4).fill("rejected"));

    await page.setContent(`<form method="post" enctype="text/plain" action="${origin}/api/v1/move">
      <input name='{"from": "/a.svg", "to": "/b' value='.svg"}'><button>Go</button></form>`);
    const [answer] = await Promise.all([
      page.waitForResponse("**/move"),
      page.getByText("Go").click(),
    ]);
    assert.equal(answer.status(), 403);
    assert.deepEqual(await user.names("/"), ["a.svg"]);
  } finally {
    other.close();
    other.closeAllConnections();
  }
});
