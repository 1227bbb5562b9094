import { expectEachOnce, stall } from "./support/batches.js";
import { expect, people, test } from "./support/fixtures.js";
import { restore } from "./support/history.js";
import { startNetwork } from "./support/network.js";
import { SEND } from "./support/panel.js";
import { NOTHING_SENT } from "./support/phrases.js";
import { startProxy } from "./support/servers.js";

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("a failing repository stops no other, and its rows can be retried and exported", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({
    matching: "POST /1.0/invitations/acme/web",
    status: 403,
    body: "=HYPERLINK(1)",
    times: 2,
  });
  await panel.sendBatch(["'+ana@example.com", "ben@example.com"], "acme/api acme/payroll acme/web");
  await panel.finished("2 sent, 4 failed");
  await panel.notes("2 failed");
  await panel.audit("batch-finished");
  await panel.press("Retry failed");
  await panel.finished("4 sent, 2 failed");
  expect((await sandbox.invitations()).filter((line) => line.includes("acme/api"))).toHaveLength(2);

  const csv = await panel.download("Export CSV");
  expect(`${csv}`).toMatch(/^\ufeff"email",.*\r\n"'\+ana@example.com","acme\/api","read"/);
  await panel.go("Invite");
  await panel.upload("Choose a file", "results.csv", csv);
  await panel.review();
  await expect(panel.lines()).toHaveCount(2);
  await expect(panel.button("Invite 2")).toBeVisible();
});

test("pause, resume and cancel, with the rest of the panel usable", async ({ panel, sandbox }) => {
  await stall(panel, sandbox, 40, 5);
  await panel.progress(5, 40);
  await panel.says(/\d+ seconds? left.*tab open/);
  await panel.audit("batch-sending");
  await panel.go("History");
  await panel.notes("being sent", "35 changes");
  await panel.link("Open the batch").click();
  await panel.press("Pause");
  await panel.heading("Stopping").waitFor();
  await sandbox.release();
  await panel.heading("Paused").waitFor();
  await panel.page.reload();
  await panel.pausedAt(10, 40);
  await expectEachOnce(sandbox, 10);

  await sandbox.faults({ matching: "POST", hold: true });
  await panel.press("Resume");
  await expect.poll(sandbox.invitations).toHaveLength(11);
  await panel.more("Cancel batch");
  await panel.confirm("Cancel the rest");
  await panel.says("29 cancelled");
  await sandbox.release();
  await panel.says("Cancelled: 11 sent, 29 cancelled.");
  await expectEachOnce(sandbox, 11);
});

test("Resume leaves out whom a history restored meanwhile shows as sent", async ({ panel, sandbox }) => {
  await stall(panel, sandbox, 12, 5);
  await panel.press("Pause");
  await sandbox.release();
  await panel.heading("Paused").waitFor();
  const exported = JSON.parse(await panel.download("Export JSON"));
  const { record } = exported.entries.find((entry) => entry.record.outcome.status === "queued");
  const elsewhere = { ...record, id: "b-00000", updated_at: Date.now(), outcome: { status: "sent" } };
  await restore(panel, JSON.stringify({ ...exported, entries: [{ record: elsewhere }] }));
  await panel.link("Open the batch").click();
  await panel.press("Resume");
  await panel.announces("11 sent, 1 cancelled");
  await panel.tells("Another batch");
  expect((await sandbox.invitations()).join()).not.toContain(record.address);
});

test("a reload in mid-batch resumes, and rows in flight become Unknown", async ({ panel, sandbox }) => {
  await stall(panel, sandbox, 20, 5);
  await panel.page.reload();
  await panel.finished("15 sent, 5 unknown");
  await expectEachOnce(sandbox, 20);
  await panel.press("Send unknown again");
  await panel.confirm("Send again");
  await panel.finished("15 sent, 5 already invited");
});

test("two tabs never run one batch, and the second takes over when the first is gone", async ({
  panel,
  sandbox,
  newTab,
}) => {
  await stall(panel, sandbox, 20);
  const other = await newTab();
  await other.connect();
  await other.review(people(20), "acme/api");
  await expect(other.button(SEND)).toBeHidden();
  await other.link("Open the batch").click();
  await other.heading("Being sent in another tab").waitFor();
  await expect(other.button("Resume")).toBeHidden();
  await other.audit("batch-elsewhere");

  await panel.page.close();
  await other.says(/Paused.*5 unknown/);
  await other.press("Resume");
  await other.finished("15 sent, 5 unknown");
  await expectEachOnce(sandbox, 20);
});

test("a duplicated tab, which would resume by itself, is kept out", async ({ panel, sandbox, newTab }) => {
  await stall(panel, sandbox, 20);
  const [other, { session }] = [await newTab(), await panel.stored()];
  await other.page.addInitScript((session) => Object.assign(sessionStorage, session), session);
  await other.page.goto(panel.page.url());
  await other.alerts("Another tab");
  await sandbox.release();
  await other.finished("20 sent");
  await expectEachOnce(sandbox, 20);
});

test("a lost reply is Unknown, and retrying failures leaves it alone", async ({ panel, sandbox }) => {
  await sandbox.faults(
    { matching: "email=p3%40", lose_reply: true },
    { matching: "email=p4%40", status: 404, times: 1 },
  );
  await panel.sendBatch(people(8), "acme/api");
  await panel.finished("6 sent, 1 unknown, 1 failed");
  await panel.press("Retry failed");
  await panel.finished("7 sent, 1 unknown");
  expect((await sandbox.invitations()).filter((line) => line.startsWith("p3@"))).toHaveLength(1);
});

test("a lost network is waited out", async ({ panel, sandbox, relay, expectedErrors }) => {
  expectedErrors.push(/net::ERR_(CONNECTION|EMPTY)/);
  // A proxy that is killed may still accept a connection as it dies. The network stops listening first.
  const network = await startNetwork(relay.url);
  panel.url = `${network.url}/`;
  await panel.connect();
  await stall(panel, sandbox, 20);
  network.stop();
  await relay.stop();
  await panel.notes("proxy", "not answer");
  await expect(panel.timer).toBeVisible();
  const again = await startProxy(sandbox.url);
  const restored = await startNetwork(again.url, Number(new URL(network.url).port));
  try {
    await panel.says(/Finished: \d+ sent, \d+ unknown/);
    await expectEachOnce(sandbox, 20);
  } finally {
    restored.stop();
    await again.stop();
  }
});

test("expired credentials pause the batch, and reconnecting goes on", async ({ panel, sandbox }) => {
  await stall(panel, sandbox, 20);
  await sandbox.change({ expire_token: "sandbox-token" });
  await sandbox.release();
  await panel.pausedAt(6, 20);
  await panel.notes("Reconnect");
  await expect(panel.main).not.toContainText(NOTHING_SENT);
  await panel.audit("batch-expired");
  await panel.signIn({ token: "sandbox-spare-token" });
  await panel.finished("20 sent");
});

test("Resume is remembered across connecting, and another account gets a warning", async ({
  panel,
  sandbox,
}) => {
  await stall(panel, sandbox, 10);
  await panel.disconnect();
  await sandbox.release();
  await panel.heading("Paused").waitFor();
  await sandbox.faults({
    matching: "GET /2.0/user",
    status: 200,
    body: '{"uuid":"{eve}","display_name":"Eve"}',
  });
  await panel.press("Resume");
  await panel.signIn();
  await expect(panel.dialog).toContainText(/Roger.*Eve/);
  await expectEachOnce(sandbox, 6);
  await panel.confirm("Continue anyway");
  await panel.finished("10 sent");
});

test("the pace holds across batches and reloads", async ({ panel, sandbox }) => {
  await panel.sendBatch(people(70), "acme/api");
  await panel.finished("70 sent");
  await panel.go("Invite");
  await panel.sendBatch(people(40, "q"), "acme/api");
  await panel.progress(30, 40);
  await panel.tells("100 invitations a minute");
  await panel.audit("batch-paced");
  await panel.page.reload();
  await expect(panel.main).toContainText("Finished: 40 sent.", { timeout: 90_000 });
  expect((await sandbox.requests("POST")).map((request) => request.status)).toEqual(Array(110).fill(200));
});

test("an hour's 429 is counted down, survives a reload, and then the batch goes on", async ({
  panel,
  sandbox,
}) => {
  await panel.page.clock.install();
  // The fake clock cannot cancel a real timer that the page has already set.
  await panel.page.reload();
  await sandbox.faults({ matching: "POST", status: 429, headers: { "x-ratelimit-reset": "3600" } });
  await panel.sendBatch(people(3), "acme/api");
  await panel.notes("rate limit");
  await panel.says("0 of 3 sent");
  await sandbox.faults();
  await panel.page.reload();
  await expect(panel.timer).toContainText(/in 59:/);
  await panel.audit("batch-throttled");
  expect((await sandbox.world()).acme.repositories.api.invitations).toEqual({});
  await panel.page.clock.fastForward("01:00:00");
  await panel.finished("3 sent");
});

test("a Resume is withdrawn by leaving the connect page, and not by a reload of it", async ({
  panel,
  sandbox,
}) => {
  await stall(panel, sandbox, 10);
  await panel.press("Pause");
  await sandbox.release();
  await panel.heading("Paused").waitFor();
  await panel.disconnect();
  await panel.press("Resume");
  await panel.heading("Connect to Bitbucket").waitFor();
  await panel.page.goBack();
  await panel.heading("Paused").waitFor();
  await panel.open("#/connect");
  await panel.signIn();
  await panel.pausedAt(6, 10);
  await panel.disconnect();
  await expectEachOnce(sandbox, 6);

  await panel.press("Resume");
  await panel.page.reload();
  await panel.signIn();
  await panel.finished("10 sent");
});

test("closing the tab asks first, but only while a batch is being sent", async ({ panel, sandbox }) => {
  await stall(panel, sandbox, 10);
  const asked = panel.page.waitForEvent("dialog");
  await panel.page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
  await (await asked).dismiss();
  await sandbox.release();
  await panel.finished("10 sent");

  panel.page.on("dialog", (dialog) => dialog.dismiss());
  await Promise.all([panel.page.waitForEvent("close"), panel.page.close({ runBeforeUnload: true })]);
});

test("a 503 with Retry-After pauses the batch, which goes on with one call", async ({ panel, sandbox }) => {
  await panel.page.clock.install();
  await panel.page.reload();
  await sandbox.faults({ matching: "POST", status: 503, headers: { "retry-after": "120" } });
  await panel.sendBatch(people(50), "acme/api");
  await panel.notes("one request");
  await panel.says("1 unknown");
  await expect(panel.timer).toContainText(/in [12]:/);
  expect(await sandbox.invitations()).toHaveLength(1);
  await sandbox.faults();
  await panel.page.clock.fastForward("02:00");
  await panel.finished("49 sent, 1 unknown");
  await expectEachOnce(sandbox, 50);
});

test("an unknown row whose retry fails stays unknown, and the review still skips it", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "email=p1%40", lose_reply: true });
  await panel.sendBatch(people(2), "acme/api");
  await panel.finished("1 sent, 1 unknown");
  await sandbox.faults({ matching: "POST", status: 404 });
  await panel.press("Send unknown again");
  await panel.confirm("Send again");
  await panel.notes("1 unknown", "An earlier attempt");
  await panel.row("Results", "p1@").getByRole("link").click();
  await panel.says(/may not have.*cannot find/);
  await panel.go("Invite");
  await panel.review(people(3), "acme/api");
  await expect(panel.button("Invite 1")).toBeVisible();
});

test("a wait ends on time even if the page's own timers do not fire", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 429, headers: { "retry-after": "2" }, times: 1 });
  await panel.sendBatch(people(3), "acme/api");
  await expect(panel.timer).toBeVisible();
  await panel.page.evaluate(() => (window.setTimeout = () => 0));
  await expect.poll(sandbox.invitations).toHaveLength(4);
});
