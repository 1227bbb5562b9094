// Long lists and long histories: time, memory, and the longest task on the main thread.
import { people } from "../browser/support/servers.js";
import { medians, report, withPanel } from "./measure.js";

const csv = (rows) =>
  [
    "Name,Email,Department",
    ...people(rows, "student.").map((address, n) => `Student ${n},${address},Physics`),
  ].join("\n");

/** The wasm memory, which never shrinks, and the live JavaScript heap. */
async function memory(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  const wasm = await page.evaluate(async () => {
    const { initSync } = await import(document.querySelector("script[data-js]").dataset.js);
    return initSync().memory.buffer.byteLength;
  });
  return (usedSize + wasm) / 1e6;
}

/** Chromium reports only tasks over 50 ms, so 0 means that there was none. */
async function longestTask(page, act) {
  await page.evaluate(() => {
    window.observer?.disconnect();
    window.longest = 0;
    window.observer = new PerformanceObserver(
      (list) =>
        (window.longest = Math.max(window.longest, ...list.getEntries().map((task) => task.duration))),
    );
    window.observer.observe({ type: "longtask" });
  });
  await act();
  await page.waitForTimeout(600);
  return page.evaluate(() => window.longest);
}

/** Plain selectors and keys: finding an element by role is itself a long task on the page. */
async function type(page, selector, text) {
  await page.evaluate((selector) => document.querySelector(selector).focus(), selector);
  await page.keyboard.type(text, { delay: 80 });
}

const click = (page, label) =>
  page.evaluate(
    (label) =>
      [...document.querySelectorAll("button")].find((button) => button.textContent.startsWith(label)).click(),
    label,
  );

async function journey(panel, rows) {
  const { page } = panel;
  await panel.open("#/history");
  await page.evaluate(() => window.shown("p", "Nothing has been sent"));
  const emptyHistory = await memory(page);
  await panel.connect();
  await panel.fill("a@example.com b@example.com", "acme/api");
  await panel.says("2 people");
  await panel.fill("", "acme/api");
  const empty = await memory(page);

  const review = await page.evaluate(async (text) => {
    const [input, transfer] = [document.querySelector("input[type=file]"), new DataTransfer()];
    transfer.items.add(new File([text], "class.csv"));
    input.files = transfer.files;
    const start = performance.now();
    input.dispatchEvent(new Event("change", { bubbles: true }));
    await window.shown("button", "Review");
    document.querySelector("button[type=submit]").click();
    return (await window.shown("td", "student.0@")) - start;
  }, csv(rows));
  await panel.reviewed();
  const reviewMemory = (await memory(page)) - empty;
  const filtering = await longestTask(page, () => type(page, "[type=search]", "student.12"));
  await page.evaluate(() => document.querySelector("[type=search]").select());
  await page.keyboard.press("Delete");
  await page.evaluate(() => window.shown("td", "student.0@"));
  const deciding = await longestTask(page, () =>
    page.evaluate(() => document.querySelector("tr:not(.section) [type=checkbox]").click()),
  );
  const sending = await longestTask(page, async () => {
    await click(page, "Invite ");
    await page.evaluate(() => window.shown("strong", "100 of"));
  });

  await page.addInitScript(() => (window.opened = window.shown("td", " people")));
  await panel.go("History");
  await page.reload();
  const history = await page.evaluate(() => window.opened);
  const historyMemory = (await memory(page)) - emptyHistory;
  const searching = await longestTask(page, () => type(page, "[type=search]", "student.12"));

  await panel.go("Invite");
  await panel.signIn();
  await panel.fill("", "acme/api");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((text) => navigator.clipboard.writeText(text), people(rows - 1).join("\n"));
  await panel.field("Email addresses").press("Control+V");
  await page.evaluate(() => window.shown("span", "999 people"));
  await page.waitForTimeout(1000);
  const typing = await longestTask(page, async () => {
    await type(page, "#addresses", "\nana@example.com");
    await type(page, "#repositories", ", acme/web");
  });
  return {
    review,
    reviewMemory,
    history,
    historyMemory,
    filtering: Math.max(filtering, searching),
    deciding,
    sending,
    typing,
  };
}

export default async function () {
  const [small, large] = [
    await medians(5, () => withPanel((panel) => journey(panel, 1_000))),
    await medians(5, () => withPanel((panel) => journey(panel, 10_000))),
  ];
  for (const [key, what, unit, digits] of [
    ["review", "CSV to a usable review", "ms", 0],
    ["reviewMemory", "Memory that the review adds", "MB", 1],
    ["history", "Reload to history's batches shown", "ms", 0],
    ["historyMemory", "Memory that history adds", "MB", 1],
  ]) {
    report(`${what}, 1,000 rows`, small[key], unit, digits);
    report(`${what}, 10,000 rows`, large[key], unit, digits);
    report("  ratio", large[key] / small[key], "×", 1);
  }
  for (const key of ["typing", "filtering", "deciding", "sending"])
    report(`Longest task while ${key}, 10,000 rows (0: none over 50)`, large[key], "ms");
}
