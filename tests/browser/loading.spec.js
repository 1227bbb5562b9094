import { expect, test } from "./support/fixtures.js";

const SECOND_FILE = "**/invites-pages-*";

/** The brotli bodies that the page has fetched, in kB. */
const fetched = (page) =>
  page.evaluate(
    () => performance.getEntries().reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0) / 1000,
  );

test("the connect page needs at most 175 kB, and the whole panel 810 kB", async ({ panel }) => {
  const { page } = panel;
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(SECOND_FILE, (route) => released.then(() => route.continue()));
  const requested = page.waitForRequest(SECOND_FILE);
  await panel.open();
  await requested;
  await panel.signIn();
  await expect(page.getByRole("banner")).toContainText("Connected as Roger");
  const first = await fetched(page);
  // The lower bounds fail a measurement that missed a wasm file.
  expect(first).toBeGreaterThan(60);
  expect(first).toBeLessThanOrEqual(175);

  release();
  await expect(panel.heading("Invite people")).toBeVisible();
  expect(await fetched(page)).toBeGreaterThan(first + 60);
  expect(await fetched(page)).toBeLessThanOrEqual(810);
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
  await panel.announces("not be loaded");
  await panel.audit("loading-failed");
});

test("if the second wasm file cannot be fetched, nothing typed is lost", async ({
  panel,
  expectedErrors,
}) => {
  expectedErrors.push(/invites-pages|Failed to fetch/);
  await panel.page.route(SECOND_FILE, (route) => route.abort());
  await panel.open();
  await panel.openTokenForm();
  await panel.field("Account email").fill("roger@example.com");
  await panel.alerts("not be loaded");
  await panel.audit("loading-pages-failed");
  await panel.page.unrouteAll();
  await panel.press("Try again");
  await expect(panel.button("Try again")).toBeHidden();
  await expect(panel.field("Account email")).toHaveValue("roger@example.com");
  await panel.signIn();
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
});

/** From now on the host serves a page that names another build. */
const deploy = (panel) =>
  panel.page.route(panel.url, (route) =>
    route.request().isNavigationRequest()
      ? route.continue()
      : route.fulfill({ body: '<script data-wasm="./invites-panel-0_bg.wasm"></script>' }),
  );

test("a tab whose second file went with a new deployment says to reload", async ({
  panel,
  expectedErrors,
}) => {
  expectedErrors.push(/invites-pages|WebAssembly/);
  await panel.page.route(SECOND_FILE, (route) => route.fulfill({ status: 404 }));
  await deploy(panel);
  await panel.open();
  await panel.notes("updated");
  await expect(panel.button("Reload")).toBeVisible();
  await expect(panel.button("Try again")).toBeHidden();
});

test("a loaded tab learns of a new deployment when the admin returns to it", async ({ panel }) => {
  const returnToTab = async () => {
    const asked = panel.page.waitForResponse(panel.url);
    await panel.page.evaluate(() => dispatchEvent(new Event("focus")));
    await asked;
  };
  await panel.connect();
  await returnToTab();
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  await expect(panel.button("Reload")).toBeHidden();
  await deploy(panel);
  await returnToTab();
  await panel.notes("updated");
  await expect(panel.button("Reload")).toBeVisible();
});
