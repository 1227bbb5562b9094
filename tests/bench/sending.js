// How fast a batch goes, and how closely it keeps to the rate limit.
import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { people, startSandbox } from "../browser/support/servers.js";
import { startUnattended } from "./unattended.js";
import { medians, report, withPanel } from "./measure.js";

const DELAY = { matching: "POST", delay_ms: 200 };
/** At 100 a rolling minute, the 201st invitation cannot go sooner after the first. */
const LEAST_FOR_300 = 120_000;

/** From pressing Send until the page says that all were sent. */
async function batch(panel, count) {
  await panel.connect();
  await panel.review(people(count), "acme/api");
  return panel.button(/^Invite \d/).evaluate(async (button, count) => {
    const start = performance.now();
    button.click();
    await window.shown("[role=status]", "Finished");
    if (!document.body.textContent.includes(`Finished: ${count} sent.`)) throw new Error("Not all were sent");
    return performance.now() - start;
  }, count);
}

async function curlLoop() {
  const sandbox = await startSandbox();
  try {
    await sandbox.faults(DELAY);
    const request = `curl -fsS --noproxy '*' -u roger@example.com:sandbox-token "$0/1.0/invitations/acme/api" -d permission=read -d "email=$email"`;
    const start = performance.now();
    await promisify(execFile)("bash", [
      "-ec",
      `for email; do ${request}; done >/dev/null`,
      sandbox.url,
      ...people(100),
    ]);
    return performance.now() - start;
  } finally {
    await sandbox.stop();
  }
}

export default async function () {
  const { panel, curl } = await medians(3, async () => ({
    panel: await withPanel((panel, sandbox) => sandbox.faults(DELAY).then(() => batch(panel, 100))),
    curl: await curlLoop(),
  }));
  report("100 invitations at 200 ms, panel", panel, "ms");
  report("100 invitations at 200 ms, curl loop", curl, "ms");
  report("  speed-up", curl / panel, "×", 1);

  // A browser throttles most after minutes in the background, so these two take five.
  const visible = await startUnattended(600, { hidden: false });
  const hidden = await startUnattended(600, { hidden: true });

  // These runs mostly wait, so they overlap, ten seconds apart.
  const runs = [0, 1, 2].map(async (run) => {
    await new Promise((resolve) => setTimeout(resolve, run * 10_000));
    return withPanel(async (panel, sandbox) => ({
      time: await batch(panel, 300),
      refused: (await sandbox.requests()).filter((request) => request.status === 429).length,
    }));
  });
  const { time } = await medians(3, (run) => runs[run]);
  report("300 invitations at 100 a minute", time, "ms");
  report("  over the least possible", (time / LEAST_FOR_300 - 1) * 100, "%", 1);
  report(
    "  429s in all three runs",
    (await Promise.all(runs)).reduce((sum, run) => sum + run.refused, 0),
  );

  const [inFront, behind] = await Promise.all([visible.result, hidden.result]);
  report("600 invitations, visible tab", inFront.time, "ms");
  report("600 invitations, hidden tab", behind.time, "ms");
  report("  slower by", (behind.time / inFront.time - 1) * 100, "%", 1);
  report("  longest gap of a 100 ms page timer in the hidden tab", behind.longestGap, "ms");
}
