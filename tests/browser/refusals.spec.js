// A refusal names its real cause.
import { stall } from "./support/batches.js";
import { expect, people, test } from "./support/fixtures.js";
import { give, removeAll } from "./support/access.js";
import { grants } from "./support/history.js";
import { Panel } from "./support/panel.js";

for (const [status, words] of [
  [404, "no API hosted"],
  [410, "has been deprecated"],
]) {
  test(`a retired route stops the batch at its first request (${status})`, async ({ panel, sandbox }) => {
    await sandbox.switches({ version_one_retired_with: status });
    await panel.connect();
    await panel.sendBatch(people(20), "acme/api");
    await panel.alerts("20 invitations blocked", "retired", words);
    await expect(panel.main).not.toContainText("does not exist");
    await expect(panel.link("Read the announcement")).toHaveCount(status === 410 ? 1 : 0);
    expect(await sandbox.invitations()).toHaveLength(1);
  });
}

for (const place of ["fields", "arguments"]) {
  test(`the reason of a 400 is shown (${place})`, async ({ panel, sandbox }) => {
    await sandbox.switches({ bad_request_reason: place });
    await panel.connect();
    await panel.invite("ana@example.invalid", "acme/api");
    await panel.alerts("Bad request", "email: Enter a valid email address.");
  });
}

test("an outsider is not sent to admin.atlassian.com", async ({ panel, sandbox }) => {
  const error = { message: "You do not have access to view this workspace." };
  await sandbox.faults({
    matching: "POST /1.0",
    status: 404,
    body: JSON.stringify({ type: "error", error }),
  });
  await panel.open();
  await panel.pasteOAuthToken("sandbox-sam-oauth-token");
  await panel.invite("ana@example.com", "roger/ramjet");
  await panel.alerts("HTTP 404", error.message);
  await expect(panel.main.getByRole("alert")).not.toContainText("admin.atlassian.com");
  await panel.invite("ana@example.com", "acme/api");
  await panel.alerts("admin.atlassian.com");
});

test("a public page that cannot reach a proxy on loopback names Chrome's permission", async ({
  page,
  host,
  expectedErrors,
}) => {
  expectedErrors.push(/healthz/, /^request to https:\/\/tools\.example\.com/);
  host.config = JSON.stringify({ proxy_url: "http://127.0.0.1:1" });
  // The page only appears to be public: its files come from the host on loopback.
  await page.route("https://tools.example.com/**", async (route) => {
    const url = route.request().url().replace("https://tools.example.com", host.origin);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  const panel = new Panel(page, "https://tools.example.com/tools/invites/");
  await panel.open();
  await panel.alerts("Cannot use the proxy", "Local Network Access");
  await page.goto(host.url);
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await panel.alerts("Cannot use the proxy");
  await expect(panel.main).not.toContainText("Local Network Access");
});

test("an API token that expires during a removal is asked for in place, and said once", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, "ana", "acme/web", "write");
  await give(sandbox, "ana", "acme/api", "write");
  await panel.connect({ token: "sandbox-api-token" });
  await removeAll(panel, "ana");
  await panel.button("Remove access").waitFor();
  await sandbox.change({ expire_token: "sandbox-api-token" });
  await panel.confirm("Remove access");
  await panel.pausedAt(0, 2);
  await expect(panel.field("API token")).toBeVisible();
  expect((await panel.main.innerText()).match(/401/g)).toHaveLength(1);
  await panel.audit("removal-expired");
  await panel.signIn({ token: "sandbox-spare-token" });
  await panel.finished("2 removed");
  expect(await grants(sandbox, "acme/web")).toEqual({});
});

test("Cancel batch stops at its first press, and the batch goes on only when told to", async ({
  panel,
  sandbox,
}) => {
  await panel.connect();
  await stall(panel, sandbox, 36);
  await panel.more("Cancel batch");
  await expect(panel.dialog).toContainText("30 changes");
  await sandbox.release();
  await panel.says(/Paused|Finished/);
  expect(await sandbox.invitations()).toHaveLength(6);
  await panel.confirm("Cancel");
  await panel.pausedAt(6, 36);
  await panel.press("Resume");
  await panel.finished("36 sent");
});

test("when history cannot be read, the panel says so and asks before it sends", async ({
  panel,
  sandbox,
}) => {
  await panel.connect({ keep: true });
  await panel.sendBatch(people(2), "acme/api");
  await panel.finished("2 sent");
  await panel.page.addInitScript(() => {
    window.getAll = IDBObjectStore.prototype.getAll;
    IDBObjectStore.prototype.getAll = () => {
      throw new DOMException("Broken", "UnknownError");
    };
  });
  await panel.go("Invite");
  await panel.page.reload();
  await panel.notes("history could not be read");
  await panel.invite(people(1), "acme/api");
  await expect(panel.dialog).toContainText("twice");
  await panel.confirm("Cancel");
  await panel.sendBatch(people(2), "acme/api");
  await expect(panel.dialog).toContainText("twice");
  await panel.confirm("Cancel");

  await panel.page.evaluate(() => void (IDBObjectStore.prototype.getAll = window.getAll));
  await panel.press("Read history again");
  await panel.says("2 unchanged");
  await expect(panel.main).not.toContainText("could not be read");
  expect(await sandbox.invitations()).toHaveLength(2);
});
