import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";

export const PATIENCE_MILLIS = 30_000;

/** Waits until what `look` gives is as expected; for long work, several times as long. */
export async function eventually(look, expected, times = 1) {
  for (const end = Date.now() + times * PATIENCE_MILLIS; ; await setTimeout(30)) {
    try {
      return assert.deepEqual(await look(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** The app in a page, as a user would name its parts. */
export class Tab {
  constructor(page) {
    this.page = page;
  }

  /** What can be used now: the topmost dialog, or else the page. */
  get front() {
    return this.page.locator("body, dialog[open]").last();
  }

  button(name) {
    return this.front.getByRole("button", { name, exact: true });
  }

  row(name) {
    return this.page.getByRole("row").filter({ has: this.page.getByTitle(name, { exact: true }) });
  }

  go(label) {
    return this.front
      .getByRole("navigation", { name: "Main" })
      .getByText(label, { exact: true })
      .click();
  }

  press(name) {
    return this.button(name).click();
  }

  async keys(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  choose(item) {
    return this.page.getByRole("menuitem", { name: item, exact: true }).click();
  }

  /** Chooses from the menu of a row. */
  async act(name, item) {
    await this.row(name).getByRole("button").click();
    await this.choose(item);
  }

  /** Fills in fields by their labels, and presses a button. */
  async submit(fields, button) {
    for (const [label, value] of Object.entries(fields)) {
      await this.front.getByLabel(label, { exact: true }).fill(value);
    }
    await this.press(button);
  }

  sees(text) {
    return this.front.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Waits until the list shows exactly these names, in this order. */
  lists(names) {
    return eventually(() => this.page.locator(".item .title > a bdi").allTextContents(), names);
  }

  /** What `start` makes the browser save. */
  async download(start) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), start()]);
    const path = await download.path();
    return { name: download.suggestedFilename(), path, content: await readFile(path) };
  }

  /** Drops files and folders from the disk on the list, as a file manager does. */
  async drop(...files) {
    await this.button("New").waitFor();
    const box = await this.page.locator(".collection").boundingBox();
    const session = await this.page.context().newCDPSession(this.page);
    const at = { x: box.x + 40, y: box.y + box.height - 20 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", {
        type,
        ...at,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
  }
}
