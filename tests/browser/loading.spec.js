import { stall } from "./support/batches.js";
import { expect, test } from "./support/fixtures.js";

const FORM = /invites-(form|chunk)/;
const PAGES = /invites-pages-/;

/** The brotli bodies that the page has fetched, in kB. */
const fetched = (page) =>
  page.evaluate(
    () => performance.getEntries().reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0) / 1000,
  );

/** Holds back the requests for `files` until the function that it returns is called. */
async function hold(page, files) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(files, (route) => released.then(() => route.continue()));
  return release;
}

test("the connect page needs at most 175 kB, the form 620 kB and the whole panel 800 kB", async ({
  panel,
}) => {
  const { page } = panel;
  const [releaseForm, releasePages] = [await hold(page, FORM), await hold(page, PAGES)];
  const requested = page.waitForRequest(FORM);
  await panel.open();
  await requested;
  await panel.signIn();
  await expect(page.getByRole("banner")).toContainText("Connected as Roger");
  const first = await fetched(page);
  // The lower bounds fail a measurement that missed a wasm file.
  expect(first).toBeGreaterThan(60);
  expect(first).toBeLessThanOrEqual(175);

  releaseForm();
  await expect(panel.heading("Invite people")).toBeVisible();
  const form = await fetched(page);
  expect(form).toBeGreaterThan(first + 60);
  expect(form).toBeLessThanOrEqual(620);

  await panel.go("History");
  await panel.says("Loading…");
  releasePages();
  await expect(panel.heading("History")).toBeVisible();
  expect(await fetched(page)).toBeGreaterThan(form + 60);
  expect(await fetched(page)).toBeLessThanOrEqual(800);
});

test("without the other pages, the form still invites and a batch still resumes", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/invites-pages|Failed to fetch/);
  await panel.connect({ keep: true });
  await stall(panel, sandbox, 12);
  await panel.page.route(PAGES, (route) => route.abort());
  panel.page.on("dialog", (dialog) => dialog.accept());
  await panel.page.reload();
  await panel.alerts("not be loaded");
  await expect.poll(sandbox.invitations).toHaveLength(12);
  await panel.go("Invite");
  await panel.invite("ana@example.com", "acme/web");
  await panel.showsInvitation("ana@example.com");
  await panel.go("History");
  await panel.page.unrouteAll();
  await panel.press("Try again");
  await expect(panel.rows("Batches")).toHaveCount(2);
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

test("if the form's wasm cannot be fetched, nothing typed is lost", async ({ panel, expectedErrors }) => {
  expectedErrors.push(/invites-(form|chunk)|Failed to fetch/);
  await panel.page.route(FORM, (route) => route.abort());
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

test("a tab whose files went with a new deployment says to reload", async ({ panel, expectedErrors }) => {
  expectedErrors.push(/invites-(form|chunk)|WebAssembly/);
  await panel.page.route(FORM, (route) => route.fulfill({ status: 404 }));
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
