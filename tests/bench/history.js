// A long history: opening it, typing an address into the form, and sending one invitation.
import { readdirSync } from "node:fs";

import { medians, report, withPanel } from "./measure.js";

/** Stores `size` sent invitations, in batches of 250. */
const store = (page, size) =>
  page.evaluate(async (size) => {
    const opening = indexedDB.open("bitbucket-invites", 1);
    opening.onupgradeneeded = () => {
      const records = opening.result.createObjectStore("records");
      opening.result.createObjectStore("replies");
      for (let n = 0; n < size; n++) {
        const at = Date.UTC(2026, 0) + Math.floor(n / 250) * 60_000;
        const id = `${at.toString(16).padStart(12, "0")}x-${`${n % 250}`.padStart(5, "0")}`;
        const step = { repository_invitation: { repository: `course/team-${n % 50}`, permission: "write" } };
        const sender = { account: "{roger}", name: "Roger", proxy: location.origin };
        const person = { address: `student.${n}@example.com`, name: `Student ${n}` };
        const times = { created_at: at, updated_at: at };
        records.put(
          JSON.stringify({ version: 1, id, ...person, step, sender, ...times, outcome: { status: "sent" } }),
          id,
        );
      }
    };
    await new Promise((resolve) => (opening.onsuccess = resolve));
  }, size);

async function journey(panel, size) {
  const { page } = panel;
  await panel.open(readdirSync("dist").find((name) => name.endsWith(".svg")));
  await store(page, size);
  await panel.connect({ keep: true });
  await page.addInitScript(() => (window.opened = window.shown("td", " people")));
  await panel.go("History");
  await page.reload();
  const opening = await page.evaluate(() => window.opened);

  await panel.go("Invite");
  await panel.fill("", "acme/api");
  const typing = await page.evaluate(async () => {
    const [field, start] = [document.querySelector("#addresses"), performance.now()];
    for (const key of "ana@example.com") {
      field.value += key;
      field.dispatchEvent(new Event("input", { bubbles: true }));
      await window.shown("h1", "Invite");
    }
    return (await window.shown(".forecast", "ana@example.com")) - start;
  });
  await panel.forecasts();
  const sending = await page.evaluate(async () => {
    const start = performance.now();
    document.querySelector("button[type=submit]").click();
    return (await window.shown("h1", "ana@example.com")) - start;
  });
  return { opening, typing, sending };
}

export default async function () {
  const small = await medians(3, () => withPanel((panel) => journey(panel, 10_000)));
  const large = await medians(3, () => withPanel((panel) => journey(panel, 100_000)));
  for (const [key, what] of [
    ["opening", "Opening History"],
    ["typing", "Typing an address"],
    ["sending", "Sending one invitation"],
  ]) {
    report(`${what}, 10,000 records`, small[key], "ms");
    report(`${what}, 100,000 records`, large[key], "ms");
    report("  ratio", large[key] / small[key], "×", 1);
  }
}
