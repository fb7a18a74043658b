// Walks every journey in one Chromium against one real server. To walk some:
//   node --test-name-pattern=upload src/test/js/all.js
import { test } from "node:test";
import { chromium } from "playwright-core";
import "./account.js";
import "./files.js";
import { journeys, walk } from "./lab/journey.js";
import { startServer } from "./lab/server.js";
import "./navigation.js";
import "./player.js";
import "./previews.js";
import "./search.js";
import "./session.js";
import "./shares.js";
import "./uploads.js";

const server = await startServer();
try {
  const browser = await chromium.launch({
    executablePath: "/usr/bin/chromium",
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  for (const { name, steps } of journeys) await test(name, () => walk(server, browser, steps));
  await browser.close();
} finally {
  await server.stop();
}
