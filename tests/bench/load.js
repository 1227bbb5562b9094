// A first visit on a slow line.
import { medians, report, withPanel } from "./measure.js";

const SLOW = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 93_750 };

async function firstVisit(panel) {
  const { page } = panel;
  await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", SLOW);
  await page.addInitScript(() => (window.usable = window.shown("label", "Account email")));
  const fetched = () =>
    page.evaluate(() => performance.getEntries().reduce((sum, it) => sum + (it.encodedBodySize ?? 0), 0));
  await panel.connect();
  const [usable, first] = [await page.evaluate(() => window.usable), await fetched()];

  const typed = await page.evaluate(() => performance.now());
  await panel.field("Email addresses").fill("ana@example.com ben@example.com");
  const rest = (await page.evaluate(() => window.shown("span", "2 addresses"))) - typed;
  return { usable, first, rest, second: (await fetched()) - first };
}

export default async function () {
  const { usable, first, rest, second } = await medians(5, () => withPanel(firstVisit));
  report("Fetched up to the invite form", first / 1000, "kB");
  report("Cold load to a usable page", usable, "ms");
  report("Fetched from the first keystroke in the form", second / 1000, "kB");
  report("First keystroke until that has arrived and run", rest, "ms");
}
