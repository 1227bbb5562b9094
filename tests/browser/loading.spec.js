import { expect, test } from "./support/fixtures.js";

const BUDGET = 250_000;

test("everything fetched up to the invite form fits the budget", async ({ panel }) => {
  await panel.connect();
  await panel.page.waitForLoadState("networkidle");
  const sizes = await panel.page.evaluate(() =>
    performance.getEntries().map((it) => it.encodedBodySize ?? 0),
  );
  const total = sizes.reduce((sum, size) => sum + size);
  // The lower bound fails a measurement that missed the wasm.
  expect(total).toBeGreaterThan(60_000);
  expect(total).toBeLessThanOrEqual(BUDGET);
});

test("the page says that it is loading, and if it cannot", async ({ panel, expectedErrors }) => {
  expectedErrors.push(/_bg\.wasm/);
  let fail;
  const failing = new Promise((resolve) => (fail = resolve));
  await panel.page.route("**/*_bg.wasm", (route) => failing.then(() => route.abort()));
  await panel.page.goto(panel.url, { waitUntil: "commit" });
  await panel.says("Loading…");
  await panel.audit("loading");
  fail();
  await panel.says("The panel could not be loaded");
  await panel.audit("loading-failed");
});

test("if the second wasm file cannot be fetched, nothing is sent or lost", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/invites-later|Failed to fetch/);
  await panel.page.route("**/invites-later-*", (route) => route.abort());
  await panel.connect();
  await panel.invite("ana@example.com", "acme/api");
  await panel.says("Part of the panel could not be loaded");
  await panel.audit("loading-later-failed");
  await panel.page.unrouteAll();
  await panel.press("Try again");
  await expect(panel.button("Try again")).toBeHidden();
  expect(await sandbox.invitations()).toEqual([]);
  await panel.press("Send invitation");
  await panel.says("invited ana@example.com");
});
