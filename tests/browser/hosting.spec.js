// The panel on a plain file server under a sub-path, with the proxy on another origin.
import { expect, test as base } from "./support/fixtures.js";
import { Panel } from "./support/panel.js";
import { NOTHING_SENT } from "./support/phrases.js";
import { startProxy } from "./support/servers.js";

const test = base.extend({
  relay: async ({ sandbox, host }, use) => {
    const relay = await startProxy(sandbox.url, ["--allow-origin", host.origin]);
    await use(relay);
    await relay.stop();
  },
  panel: async ({ page, host, relay }, use) => {
    host.config = JSON.stringify({ proxy_url: relay.url });
    await use(new Panel(page, host.url));
    await page.close();
  },
});

test("it sends through the proxy in config.json, whatever the link says", async ({
  panel,
  relay,
  sandbox,
  host,
}) => {
  panel.url += "?proxy_url=https://evil.example&proxy=https://evil.example";
  await panel.open();
  await panel.openTokenForm();
  await panel.tells("credentials", relay.url);
  await sandbox.faults({ matching: "POST", lose_reply: true, after: 1 });
  await panel.connect();
  await panel.field("Choose a file").setInputFiles("tests/fixtures/lists/team.xlsx");
  await panel.sendBatch("", "acme/api");
  await panel.finished("1 sent, 1 unknown");
  await panel.says("Bitbucket's reply was lost");
  expect(await sandbox.invitations()).toHaveLength(2);
  expect(host.requests.filter((headers) => headers.authorization)).toEqual([]);
});

test("its policy forbids inline script, and requests to anywhere but the proxy", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/Content Security Policy|^CSP: /);
  await panel.connect();
  const ran = await panel.page.evaluate(async (url) => {
    document.head.append(
      Object.assign(document.createElement("script"), { textContent: "window.inline = true" }),
    );
    return [window.inline ?? false, await fetch(url, { mode: "no-cors" }).then(Boolean, () => false)];
  }, `${sandbox.url}/elsewhere`);
  expect(ran).toEqual([false, false]);
});

test("it does not run in a frame", async ({ page, host, expectedErrors }) => {
  expectedErrors.push(/favicon/);
  await page.goto(`${host.url}config.json`);
  await page.setContent(`<iframe src="${host.url}"></iframe>`);
  await expect(page.frameLocator("iframe").getByRole("status")).toContainText("frame");
});

test("a proxy that is down, refuses the origin, or is missing names the setting to check", async ({
  panel,
  host,
  relay,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/healthz/);
  const stranger = await startProxy(sandbox.url);
  await relay.stop();
  try {
    for (const [proxy_url, advice] of [
      [stranger.url, "--allow-origin"],
      [relay.url, "invites-proxy is running"],
      ["", "Check proxy_url in config.json"],
    ]) {
      host.config = JSON.stringify({ proxy_url });
      await panel.connect();
      await expect(panel.page.getByRole("alert")).toContainText(advice);
      await panel.inviteAnyway("ana@example.com", "acme/api");
      await panel.alerts(/Failed/, "ana@example.com", NOTHING_SENT);
    }
  } finally {
    await stranger.stop();
  }
  await panel.audit("proxy-missing");
  expect(await sandbox.requests()).toEqual([]);
  expect(host.requests.filter((headers) => headers.authorization)).toEqual([]);
});

test("a faulty config.json stops the panel with the cause", async ({ panel, host }) => {
  for (const [config, cause] of [
    ['{"proxy_ur1": "x"}', "unknown field `proxy_ur1`"],
    ['{"proxy_url": "javascript://x"}', "must be an http(s) URL"],
    ['{"proxy_url": "proxy.example"}', "must be an http(s) URL"],
    ['{"version": 2}', "has version 2"],
    ["{", "not valid"],
  ]) {
    host.config = config;
    await panel.open();
    await panel.says(cause);
  }
});

test("a host that lets everything be cached hides neither a new proxy nor a new release", async ({
  panel,
  host,
  sandbox,
}) => {
  host.headers = { "cache-control": "max-age=86400" };
  await panel.connect();
  const next = await startProxy(sandbox.url, ["--allow-origin", host.origin]);
  try {
    host.config = JSON.stringify({ proxy_url: next.url });
    host.edit = (page) => page.replaceAll(/invites-panel-[0-9a-f]+/g, "invites-panel-0123456789");
    await panel.page.goto("about:blank");
    await panel.open();
    await panel.openTokenForm();
    await panel.tells("credentials", next.url);
    await panel.notes("updated");
  } finally {
    await next.stop();
  }
});
