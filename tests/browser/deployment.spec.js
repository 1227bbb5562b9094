// The panel and the proxy behind nginx, as the files in examples/ set them up.
import { readFileSync } from "node:fs";

import { expectEachOnce } from "./support/batches.js";
import { deploy, TRUST } from "./support/deployment.js";
import { expect, people, test as base } from "./support/fixtures.js";
import { Panel } from "./support/panel.js";
import { launchOptions } from "./support/servers.js";

const test = base.extend({
  replicas: [1, { option: true }],
  site: async ({ sandbox, replicas }, use) => {
    const site = await deploy(sandbox, replicas);
    await use(site);
    await site.stop();
  },
  panel: async ({ page, site, expectedErrors }, use) => {
    expectedErrors.push(/favicon/);
    await use(new Panel(page, site.url));
    await page.close();
  },
});
test.use({ launchOptions: { ...launchOptions, args: [...launchOptions.args, TRUST] } });

const [, VERSION] = /^version = "(.+)"/m.exec(readFileSync("Cargo.toml", "utf8"));

async function signIn(panel) {
  await panel.open();
  await panel.checkbox("Stay signed in").check();
  await panel.press("Sign in with Bitbucket");
  await panel.press("Grant");
  await expect(panel.heading("Invite people")).toBeVisible();
}

test("a first visit gets compressed files, signs in and invites", async ({ panel, sandbox }) => {
  const wasm = panel.page.waitForResponse(/_bg\.wasm$/);
  await panel.open();
  expect((await wasm).headers()).toMatchObject({
    "content-encoding": "br",
    "content-type": "application/wasm",
  });
  expect((await wasm).headers()["cache-control"]).toContain("immutable");
  await panel.says(`Version ${VERSION}`);
  await signIn(panel);
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  expect(await sandbox.invitations()).toEqual(["ana@example.com acme/api read"]);
});

test("a changed config.json holds on the next visit", async ({ panel, site }) => {
  await signIn(panel);
  site.configure({ proxy_url: site.proxyUrl, sandbox: true });
  await panel.page.goto("about:blank");
  await panel.open();
  await expect(panel.link("Sandbox: no mail is sent")).toBeVisible();
});

test("a tab that is open during an upgrade says so, and goes on working", async ({
  panel,
  site,
  sandbox,
}) => {
  await signIn(panel);
  site.upgrade();
  await panel.page.evaluate(() => dispatchEvent(new Event("focus")));
  await panel.notes("updated");
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  const loaded = panel.page.waitForResponse(/invites-panel-f+_bg\.wasm$/);
  await panel.press("Reload");
  await loaded;
  await panel.showsInvitation("ana@example.com");
  await expect(panel.main).not.toContainText("has been updated");
  expect(await sandbox.invitations()).toHaveLength(1);
});

test("a proxy that is down is named first, and nginx logs no address", async ({
  panel,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/CORS|net::ERR_FAILED|status of 502/);
  await signIn(panel);
  await site.stopReplica(0);
  await panel.page.evaluate(
    (url) => fetch(`${url}/2.0/x?q=ana@example.com`, { mode: "no-cors" }).then(Boolean),
    site.proxyUrl,
  );
  await panel.page.reload();
  await panel.alerts(/probably down.*running.*--allow-origin/);
  expect(site.logs()).not.toMatch(/ana|code=/);
});

for (const replicas of [1, 2]) {
  test.describe(`with ${replicas} replicas`, () => {
    test.use({ replicas });

    test("a planned restart in mid-batch leaves nothing unknown", async ({
      panel,
      site,
      sandbox,
      expectedErrors,
    }) => {
      expectedErrors.push(/CORS|net::ERR_FAILED|status of 50[23]/);
      await signIn(panel);
      await sandbox.faults({ matching: "POST /1.0", delay_ms: 400 });
      await panel.sendBatch(people(80), "acme/api");
      for (let number = 0; number < replicas; number++) {
        await expect
          .poll(async () => (await sandbox.invitations()).length, { timeout: 40_000 })
          .toBeGreaterThan(10 + 15 * number);
        await site.stopReplica(number);
        await panel.page.waitForTimeout(1_500);
        await site.startReplica(number);
      }
      await expect(panel.main).toContainText("Finished: ", { timeout: 60_000 });
      await panel.finished("80 sent");
      await expectEachOnce(sandbox, 80);
    });
  });
}
