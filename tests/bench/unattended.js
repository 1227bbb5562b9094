// Sends a batch in a Chromium that throttles background tabs as it does for an admin.
//
// Playwright switches throttling off with flags, and makes each page that it is attached to believe
// that it is visible. So this browser is started without Playwright, which attaches only to press
// Send and, at the end, to ask the page what it went through.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "@playwright/test";

import { Panel } from "../browser/support/panel.js";
import { launchOptions, people, startProxy, startSandbox } from "../browser/support/servers.js";

const POLL = 500;
/** Three times what the rate limit needs. */
const PATIENCE_PER_INVITATION = 1_800;

async function startChromium() {
  const profile = await mkdtemp(join(tmpdir(), "invites-bench-"));
  const flags = ["--headless", "--no-sandbox", "--no-first-run", "--disable-background-networking"];
  const child = spawn(
    launchOptions.executablePath ?? chromium.executablePath(),
    [
      ...launchOptions.args,
      ...flags,
      "--remote-debugging-port=0",
      `--user-data-dir=${profile}`,
      "about:blank",
    ],
    { stdio: ["ignore", "ignore", "pipe"] },
  );
  const ended = once(child, "close");
  const stop = async () => {
    child.kill();
    await ended;
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  for await (const line of createInterface({ input: child.stderr })) {
    const [, host] = /^DevTools listening on ws:\/\/([^/]+)/.exec(line) ?? [];
    if (!host) continue;
    child.stderr.resume();
    return { url: `http://${host}`, stop };
  }
  throw new Error("Chromium did not start");
}

async function attached(browser, use) {
  const connection = await chromium.connectOverCDP(browser.url);
  try {
    return await use(connection.contexts()[0].pages());
  } finally {
    await connection.close();
  }
}

/** Runs in the page. An ordinary timer shows whether the tab really was throttled. */
function watchTimers() {
  let last = Date.now();
  window.watched = { longestGap: 0, wasHidden: false };
  setInterval(() => {
    window.watched.longestGap = Math.max(window.watched.longestGap, Date.now() - last);
    window.watched.wasHidden ||= document.hidden;
    last = Date.now();
  }, 100);
}

async function send(browser, proxy, count) {
  return attached(browser, async ([page]) => {
    const panel = new Panel(page, `${proxy.url}/`);
    await panel.connect();
    await panel.review(people(count), "acme/api");
    await page.evaluate(watchTimers);
    const start = performance.now();
    await panel.send();
    return start;
  });
}

/** Resolves once Send has been pressed. `result` has the time until the last invitation arrived. */
export async function startUnattended(count, { hidden }) {
  const sandbox = await startSandbox();
  const proxy = await startProxy(sandbox.url);
  const browser = await startChromium();
  const stop = () => Promise.all([browser.stop(), proxy.stop(), sandbox.stop()]);

  const finish = async (start) => {
    if (hidden) await fetch(`${browser.url}/json/new?about:blank`, { method: "PUT" });
    while ((await sandbox.invitations()).length < count) {
      if (performance.now() - start > count * PATIENCE_PER_INVITATION) throw new Error("The batch stalled");
      await sleep(POLL);
    }
    const time = performance.now() - start;
    const { wasHidden, longestGap } = await attached(browser, (pages) =>
      pages.find((page) => page.url().startsWith(proxy.url)).evaluate(() => window.watched),
    );
    if (wasHidden !== hidden) throw new Error(`The tab was ${wasHidden ? "hidden" : "visible"}`);
    return { time, longestGap };
  };
  try {
    return { result: finish(await send(browser, proxy, count)).finally(stop) };
  } catch (error) {
    await stop();
    throw error;
  }
}
