import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { startServer } from "./server.js";
import { PATIENCE_MILLIS, Tab } from "./tab.js";
import { PASSWORD, User } from "./user.js";

const journeys = [];

/** Adds a test. Its steps get a new user, a way to open tabs, and a scratch folder. */
export function journey(name, steps) {
  journeys.push({ name, steps });
}

/** Runs a task with a new server that has these settings, and a Chromium that has these flags. */
export async function inLab(settings, flags, task) {
  const server = await startServer(settings);
  try {
    const browser = await chromium.launch({
      executablePath: "/usr/bin/chromium",
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", ...flags],
    });
    await task(server, browser).finally(() => browser.close());
  } finally {
    await server.stop();
  }
}

export function walkAll(settings, flags = []) {
  return inLab(settings, flags, async (server, browser) => {
    for (const { name, steps } of journeys) await test(name, () => walk(server, browser, steps));
  });
}

/**
 * Also fails on a script error, a breach of the content policy, an alert, or a request to another
 * host.
 */
export async function walk({ origin }, browser, steps) {
  const faults = [];
  const contexts = [];
  const scratch = await mkdtemp(join(tmpdir(), "pcss-journey-"));

  /**
   * Opens a fresh browser profile at the address, signed in if a user is given. A script runs before
   * the page's own.
   */
  async function open(user, address = "/", { base = origin, script, ...device } = {}) {
    const context = await browser.newContext({
      locale: "en-US",
      reducedMotion: "reduce",
      ...device,
    });
    contexts.push(context);
    context.setDefaultTimeout(PATIENCE_MILLIS);
    if (script) await context.addInitScript(script);
    if (user) {
      const data = { name: user.name, password: PASSWORD };
      const headers = { "X-Requested-With": "pcss" };
      assert((await context.request.post(`${base}/api/v1/session`, { data, headers })).ok());
    }
    const page = await context.newPage();
    const isKnown = (url) => [base, origin].includes(new URL(url).origin);
    page.on("request", (request) => isKnown(request.url()) || faults.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on(
      "console",
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    );
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") faults.push(`alert: ${dialog.message()}`);
      return dialog.accept();
    });
    await page.goto(new URL(address, base).href, { timeout: 3 * PATIENCE_MILLIS });
    return new Tab(page);
  }

  try {
    await steps({ origin, user: await User.create(origin), open, scratch });
  } catch (error) {
    for (const page of contexts.flatMap((context) => context.pages())) {
      console.log(page.url(), await page.locator("body").innerText(), faults);
    }
    throw error;
  } finally {
    await Promise.all(contexts.map((context) => context.close()));
    await rm(scratch, { recursive: true });
  }
  assert.deepEqual(faults, []);
}
