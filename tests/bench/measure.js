// What the benchmarks share.
import { chromium } from "@playwright/test";

import { Panel } from "../browser/support/panel.js";
import { launchOptions, startProxy, startSandbox } from "../browser/support/servers.js";

/** Runs `measure` so many times, one after the other, and gives the median of each of its figures. */
export async function medians(runs, measure) {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await measure(run));
  const median = (key) => results.map((result) => result[key]).sort((a, b) => a - b)[runs >> 1];
  return Object.fromEntries(Object.keys(results[0]).map((key) => [key, median(key)]));
}

export function report(what, value, unit = "", digits = 0) {
  console.log(`  ${what.padEnd(62)} ${value.toFixed(digits).padStart(8)} ${unit}`);
}

/** A new browser, proxy and sandbox for one measurement. */
export async function withPanel(measure) {
  const sandbox = await startSandbox();
  const proxy = await startProxy(sandbox.url);
  const browser = await chromium.launch(launchOptions);
  try {
    const page = await browser.newPage();
    await page.addInitScript(() => {
      /** The page's own time at which `selector` has `text` and has been painted. */
      window.shown = async (selector, text) => {
        while (
          ![...document.querySelectorAll(selector)].some((element) => element.textContent.includes(text))
        ) {
          await new Promise(requestAnimationFrame);
        }
        await new Promise((resolve) => setTimeout(resolve));
        return performance.now();
      };
    });
    return await measure(new Panel(page, `${proxy.url}/`), sandbox);
  } finally {
    await Promise.all([browser.close(), proxy.stop(), sandbox.stop()]);
  }
}
