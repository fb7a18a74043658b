import { journey } from "./lab/journey.js";
import { MARKUP } from "./lab/samples.js";
import { eventually } from "./lab/tab.js";

journey(
  "search finds as one types, marks snippets, filters, and drops late answers",
  async ({ user, open }) => {
    await user.put({
      [`/work/${MARKUP}`]: "🎉 The <img src=x onerror=alert(2)> invoices are due.",
      "/home/table.csv": "invoice,12",
      "/home/zebra.txt": "stripes",
    });
    await eventually(async () => (await user.call("GET", "/search?q=invoi*")).total, 2);
    const tab = await open(user, "/#/files/work");
    const box = tab.page.getByRole("searchbox");
    const hits = async () =>
      (await tab.page.locator(".hit .line-text > a bdi").allTextContents()).sort();

    await tab.lists([MARKUP]);
    await box.pressSequentially("invoi");
    await eventually(hits, [MARKUP, "table.csv"]);
    await tab.page.getByLabel("Type").selectOption("Spreadsheets");
    await eventually(hits, ["table.csv"]);
    await tab.page.getByLabel("Type").selectOption("Any type");
    await tab.page.getByLabel("Where").selectOption("here");
    await eventually(hits, [MARKUP]);
    await tab.sees("<img src=x onerror=alert(2)> invoices");
    await eventually(() => tab.page.locator("mark").allTextContents(), ["invoices"]);
    await tab.page.getByLabel("Size").selectOption("From 1 MB");
    await tab.sees("Nothing found");
    await tab.page.getByLabel("Size").selectOption("Any size");
    await tab.page.getByLabel("Modified").selectOption("Last 7 days");
    await tab.page.getByLabel("Where").selectOption("Everywhere");

    await tab.page.route(/q=table/, () => {}); // Never answered.
    await Promise.all([tab.page.waitForRequest(/q=table/), box.fill("table")]);
    const dropped = tab.page.waitForEvent("requestfailed", (request) =>
      request.url().includes("q=table"),
    );
    await Promise.all([dropped, box.fill("zeb")]);
    await eventually(hits, ["zebra.txt"]);

    await tab.keys("ArrowDown", "Enter");
    await eventually(() => tab.front.locator("pre").textContent(), "stripes");
    await tab.press("Close the preview");
    await eventually(() => tab.page.locator("dialog").count(), 0);
    await tab.page.goBack();
    await tab.lists([MARKUP]);
  },
);
