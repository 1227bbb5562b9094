import { readFileSync } from "node:fs";

import { stall } from "./support/batches.js";
import { expect, test } from "./support/fixtures.js";
import { accept, check, emails, grants, restore } from "./support/history.js";

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("a batch shows who has joined, keeps that, and copies the rest", async ({ panel, sandbox, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await panel.sendBatch(emails("ana", "ben", "cy"), "acme/api, acme/web", "Write");
  await panel.finished("6 sent");
  await accept(sandbox, "acme", "ana");
  await sandbox.change({
    add_to_group: { workspace: "acme", group: "administrators", emails: emails("ana") },
  });
  await check(panel);
  await panel.progress(1, 3);
  await panel.page.reload();
  await expect(panel.row("Results", "ana@")).toHaveText(/acme\/api.*acme\/web.*Joined/);
  await expect(panel.row("Results", "ben@")).toHaveText(/Sent just now/);
  await panel.says(/1 of 3 has joined.*Checked just now.*another address/);
  await panel.press(/^Copy 2 addresses/);
  await panel.says("Copied.");
  expect(await panel.page.evaluate(() => navigator.clipboard.readText())).toBe(
    "ben@example.com, cy@example.com",
  );
  await panel.audit("batch-joined");

  await panel.go("Access");
  await panel.go("Invitations");
  await expect(panel.rows("Repository invitations")).toHaveText([/cy@/, /cy@/, /ben@/, /ben@/]);
  await accept(sandbox, "acme", "ben");
  await check(panel);
  await expect(panel.rows("Repository invitations")).toHaveText([/cy@/, /cy@/]);

  await panel.go("History");
  await expect(panel.rows("Batches")).toHaveText([/3 people.*acme.*2 of 3 joined.*Checked/]);
  await accept(sandbox, "acme", "cy");
  await check(panel);
  await expect(panel.rows("Batches")).toHaveText([/3 of 3 joined/]);
  expect(await sandbox.invitations()).toHaveLength(6);
});

test("a week later the page checks by itself, counts everyone, and has a tab for each state", async ({
  panel,
  sandbox,
}) => {
  await stall(panel, sandbox, 30);
  await panel.audit("batch-sending");
  await panel.more("Cancel batch");
  await sandbox.release();
  await panel.confirm("Cancel the rest");
  await panel.says("6 sent, 24 cancelled");
  await accept(sandbox, "acme", "p0", "p1");
  await panel.page.clock.setSystemTime(Date.now() + 7 * 24 * 3_600_000);
  await panel.page.reload();
  await panel.says("2 of 30 have joined");
  await expect(panel.heading("Invited 6 of 30 people to acme/api")).toBeVisible();
  await expect(panel.tab("Failed")).toBeHidden();
  await panel.tab("Not joined yet").click();
  await expect(panel.rows("Results")).toHaveText(Array(4).fill(/Sent 7 days ago/));
  await panel.audit("batch-week-later");
});

test("an unknown row is settled by its own grant, and not by access through a group", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "POST", lose_reply: true, times: 1 }, { matching: "ben%40", status: 500 });
  await panel.sendBatch(emails("ana", "ben", "cy"), "acme/api", "Write");
  await panel.finished("1 sent, 2 unknown");
  await accept(sandbox, "acme", "ana");
  await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("ben") } });
  await check(panel);
  await panel.says("1 unknown change did arrive");
  await expect(panel.rows("Results")).toHaveText([/ben@.*Unknown/, /ana@.*Joined/, /cy@.*Sent just now/]);
});

test("a single invitation whose reply was lost is settled once it is accepted", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "POST", lose_reply: true, times: 1 });
  await panel.invite("ana@example.com", "acme/api", "Write");
  await expect.poll(async () => `${(await panel.stored()).records}`).toContain("not_member");
  await accept(sandbox, "acme", "ana");
  await panel.go("History");
  await check(panel);
  await expect(panel.rows("Batches")).toHaveText([/Invited.*Joined/]);
});

test("the detail view says where it cannot be told", async ({ panel, sandbox }) => {
  await panel.invite("ana@example.com", "acme/api", "Write");
  await expect.poll(async () => `${(await panel.stored()).records}`).toContain("not_member");
  await panel.showsInvitation("ana@example.com");
  await sandbox.change({ set_admin: { workspace: "acme", is_admin: false } });
  await panel.press("Check again");
  await panel.says(/could not be checked.*workspace admin/);
  await sandbox.change({ set_admin: { workspace: "acme", is_admin: true } });
  await accept(sandbox, "acme", "ana");
  await panel.press("Check again");
  await panel.showsInvitation("ana@example.com", "Joined");
  await panel.audit("detail-checked");
});

for (const refusal of ["forbidden", "bad_request", "empty"]) {
  test(`someone who is no workspace admin is not told that nobody joined (${refusal})`, async ({
    panel,
    sandbox,
  }) => {
    await panel.sendBatch(emails("ana", "ben", "cy"), "acme/api", "Write");
    await panel.finished("3 sent");
    await accept(sandbox, "acme", "ana", "ben", "cy");
    await sandbox.switches({ member_filter_refusal: refusal });
    await sandbox.change({ set_admin: { workspace: "acme", is_admin: false } });
    await check(panel);
    await expect(panel.rows("Results")).toHaveText(Array(3).fill(/Cannot tell.*workspace admin/));
    await expect(panel.main).not.toContainText("0 of 3");
    await expect(panel.button(/^Copy/)).toBeHidden();
  });
}

test("a check stops at a 429, and the next one goes on", async ({ panel, sandbox }) => {
  await sandbox.switches({ effective_users_have_only_uuid: true });
  await panel.sendBatch(emails("ana"), "course/team-1, course/team-2, course/team-3", "Write");
  await panel.finished("3 sent");
  await accept(sandbox, "course", "ana");
  await sandbox.faults({ matching: "team-2/permissions-config", status: 429, times: 1 });
  const readsOfReview = await sandbox.requests("team-3/permissions-config");
  await check(panel);
  await panel.alerts("rate limit", "2 changes");
  expect(await sandbox.requests("team-3/permissions-config")).toEqual(readsOfReview);
  await expect(panel.row("Results", "Joined")).toHaveCount(1);
  await check(panel);
  await expect(panel.row("Results", "Joined")).toHaveCount(3);
});

test("an older export does not undo a later check, however often it was checked", async ({
  panel,
  sandbox,
}) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/api", "Write");
  await panel.finished("2 sent");
  const file = JSON.parse(await panel.download("Export JSON"));
  const at = Date.now();
  for (const { record } of file.entries)
    Object.assign(record, { updated_at: record.updated_at + 5, check: { at, finding: "not_yet" } });
  await accept(sandbox, "acme", "ana", "ben");
  await check(panel);
  await panel.says("2 of 2 have joined");
  await restore(panel, JSON.stringify(file));
  await panel.says("Restored 0 records");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([/2 of 2 joined/]);
});

test("version 1 history is checked, and a waiting grant is offered once its person is in", async ({
  panel,
  sandbox,
}) => {
  const file = JSON.parse(readFileSync("tests/fixtures/history-v1.json", "utf8"));
  for (const { record } of file.entries) delete record.account_id;
  await restore(panel, JSON.stringify(file));
  await panel.says("Restored 9 records");
  await sandbox.change({
    grant: { workspace: "orbit", repository: "site", emails: emails("erin"), permission: "read" },
  });
  await check(panel);
  await panel.press("Give them access");
  await panel.confirm("Continue anyway");
  await expect.poll(() => grants(sandbox, "orbit/app")).toEqual({ "erin@example.com": "read" });
});
