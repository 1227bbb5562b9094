// A first visit on a slow line.
import { medians, report, withPanel } from "./measure.js";

const SLOW = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };

async function firstVisit(panel) {
  const { page } = panel;
  await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", SLOW);
  await page.addInitScript(() => (window.usable = window.shown(".badge", "Set up once")));
  await page.addInitScript(() => (window.form = window.shown("label", "Email addresses")));
  await panel.connect();
  await panel.go("History");
  await panel.heading("History").waitFor();
  return page.evaluate(async () => {
    const entries = performance.getEntries().filter((entry) => entry.encodedBodySize);
    const size = (files) => files.reduce((sum, entry) => sum + entry.encodedBodySize, 0) / 1000;
    const before = (files) => {
      const next = entries.find((entry) => files.test(entry.name));
      return size(entries.filter((entry) => entry.startTime < next.startTime));
    };
    return {
      usable: await window.usable,
      form: await window.form,
      first: before(/invites-(form|chunk)/),
      second: before(/invites-pages/),
      all: size(entries),
    };
  });
}

export default async function () {
  const { usable, form, first, second, all } = await medians(5, () => withPanel(firstVisit));
  report("Fetched until the connect page is usable", first, "kB");
  report("Cold load to a usable connect page", usable, "ms");
  report("Fetched until the invite form is usable", second, "kB");
  report("Fetched in all, without the workbook reader", all, "kB");
  report("Cold load to the invite form, connecting at once", form, "ms");
}
