import { chooseWorkspace, openAccess } from "./support/access.js";
import { expect, test } from "./support/fixtures.js";
import { everyRow } from "./support/history.js";

const TABLE = "Open invitations";
const pending = async (sandbox) => (await sandbox.world()).acme.pending;

test.beforeEach(({ panel }) => panel.connect());

test("lists, searches and exports, and says what cannot be revoked", async ({ panel }) => {
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  await panel.open("#/pending");
  await expect(panel.rows(TABLE)).toHaveText([
    /priya@.*developers.*Roger.*3 days ago/,
    /quinn@.*developers, guests.*41 days ago/,
  ]);
  await panel.says("Only this browser knows these");
  await expect(panel.rows("Repository invitations")).toHaveText([/ana@.*acme\/api/]);
  await panel.page.getByText("Revoke one on Bitbucket").click();
  await expect(panel.link("Access settings of acme/api")).toBeVisible();
  await panel.audit("pending");
  expect(`${await panel.download("Export invitations")}`).toContain('"ana@example.com","acme/api","Roger"');

  await panel.field("Search").fill("GUESTS");
  await expect(panel.rows(TABLE)).toHaveText([/quinn@/]);
  expect(`${await panel.download("Export invitations")}`).toContain(
    '"quinn@example.org","group:acme/guests","Roger"',
  );
});

test("a list that cannot be loaded differs from one managed elsewhere and from an empty one", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "GET /1.0/users/acme", status: 500, times: 1 });
  await openAccess(panel, { tab: "Invitations" });
  await panel.says("Could not load");
  await panel.press("Read again");
  await expect(panel.rows(TABLE)).toHaveCount(2);
  await chooseWorkspace(panel, "orbit");
  await panel.go("Invitations");
  await panel.says(/managed at admin\.atlassian\.com/);
  await panel.audit("pending-managed");
  await chooseWorkspace(panel, "roger");
  await panel.go("Invitations");
  await panel.says(/no open invitation.*elsewhere/);
  await panel.audit("pending-empty");
});

test("revokes many as a batch, which names those that it could not", async ({ panel, sandbox }) => {
  await openAccess(panel, { tab: "Invitations" });
  await panel.field("Select all").check();
  await panel.press("Revoke 2 selected");
  await panel.confirm("Cancel");
  expect(await sandbox.requests("DELETE")).toEqual([]);

  await sandbox.faults({ matching: "quinn", status: 403, times: 1 });
  await panel.press("Revoke 2 selected");
  await panel.confirm("Revoke");
  await panel.finished("1 failed, 1 revoked");
  await expect(panel.row("Results", "Failed")).toContainText("quinn@example.org");
  await panel.press("Retry failed");
  await panel.confirm("Revoke");
  await panel.finished("2 revoked");
  expect(await pending(sandbox)).toEqual({});
});

for (const button of ["Pause", "Disconnect"]) {
  test(`a bulk revoke makes no further request after ${button}`, async ({ panel, sandbox }) => {
    await sandbox.faults({ matching: "DELETE", hold: true, times: 1 });
    await openAccess(panel, { tab: "Invitations" });
    await panel.field("Select all").check();
    await panel.press("Revoke 2 selected");
    await panel.confirm("Revoke");
    await expect.poll(() => sandbox.requests("DELETE")).toHaveLength(1);
    await (button === "Pause" ? panel.press(button) : panel.disconnect());
    await sandbox.release();
    await panel.says(/Paused.*1 of 2 done/);
    expect(await sandbox.requests("DELETE")).toHaveLength(1);
  });
}

test("Send again revokes and invites to the same groups, and history follows", async ({ panel, sandbox }) => {
  await openAccess(panel, { tab: "Invitations" });
  await panel.press("Send again quinn@example.org");
  await panel.confirm("Revoke and send again");
  await panel.finished("2 sent, 1 revoked");
  expect((await pending(sandbox))["quinn@example.org"].groups.sort()).toEqual(["developers", "guests"]);
  await expect(await everyRow(panel)).toHaveText([/open invitation.*group.*Sent/]);
});

test("Send again sends nothing until the old invitation is revoked", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "DELETE", status: 404, times: 1 });
  await openAccess(panel, { tab: "Invitations" });
  await panel.press("Send again priya@example.com");
  await panel.confirm("Revoke and send again");
  await panel.finished("2 failed");
  await panel.tells("not revoked");
  expect(await sandbox.requests("PUT")).toEqual([]);
  await panel.press("Retry failed");
  await panel.confirm("Revoke");
  await panel.finished("1 sent, 1 revoked");
  expect(await pending(sandbox)).toHaveProperty(["priya@example.com"]);
});
