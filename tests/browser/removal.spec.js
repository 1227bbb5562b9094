import { readFileSync } from "node:fs";

import { expectShutOut, give, removeAll } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { accept, emails, everyRow, grants, restore } from "./support/history.js";
import { SHUT_OUT } from "./support/phrases.js";

const BEFORE = { "maria@example.com": "read", "noor@example.com": "admin" };

for (const filter of ["works", "ignored", "refused", "matches_nobody"]) {
  test(`all access goes, whoever gave it (the filter: ${filter})`, async ({ panel, sandbox }) => {
    await sandbox.switches({
      permission_filter: filter,
      effective_users_have_only_uuid: filter === "ignored",
    });
    await panel.connect();
    await panel.sendBatch(emails("ana"), "acme/api, acme/web, course/shared", "Write");
    await panel.finished("3 sent");
    await accept(sandbox, "acme", "ana");
    await give(sandbox, "ana", "acme/mobile", "admin");
    await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("ana") } });

    await removeAll(panel, "ana");
    await expect(panel.rows("Changes")).toHaveText([
      /acme\/api.*Write/,
      /acme\/mobile.*Admin/,
      /acme\/web.*Write/,
      /developers.*Take out/,
    ]);
    if (filter === "works") await panel.audit("removal-confirmation");
    await panel.page.keyboard.press("Escape");
    await expect(panel.button("Remove all access")).toBeFocused();
    expect(await sandbox.requests("DELETE")).toEqual([]);

    await panel.press("Remove all access");
    await panel.confirm("Make 4 changes");
    await panel.finished("4 removed");
    await expectShutOut(panel, "Ana");
    await panel.tells("a seat", "acme");
    const { repositories, groups } = (await sandbox.world()).acme;
    expect([repositories.api.grants, repositories.mobile.grants, groups.developers.members]).toEqual([
      BEFORE,
      {},
      [],
    ]);
    if (filter === "works") await panel.audit("removal-done");
    await panel.link("See access in course").click();
    await expect(panel.rows("Repository invitations")).toHaveText([/ana@.*course\/shared/]);
  });
}

test("a leaver who was never invited from here loses access and her open invitation", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, "priya", "acme/api", "admin");
  await panel.connect();
  await panel.go("Access");
  await panel.press("Open Priya");
  await panel.press("Remove all access");
  await panel.confirm("Make 2 changes");
  await panel.finished("1 removed, 1 revoked");
  await expectShutOut(panel, "Priya");
  expect((await sandbox.world()).acme.pending).not.toHaveProperty(["priya@example.com"]);
});

test("an invitation that is still open remains, and is seen to be accepted afterwards", async ({
  panel,
  sandbox,
}) => {
  await panel.connect();
  await panel.upload("Choose a file", "maria.txt", "maria@example.com");
  await panel.review("", "acme/api", "Write");
  await panel.checkbox("directly").uncheck();
  await panel.press("Send 1 invitation");
  await panel.finished("1 sent");
  await panel.row("Results", "Sent").getByRole("link").click();
  await panel.showsInvitation("maria@example.com");
  await panel.more("Remove access");
  await panel.confirm("Make 1 change");
  await panel.finished("1 removed");
  await expect(panel.rows("Remaining access")).toHaveText([/acme\/api.*Write.*may still/]);
  await panel.notes("Maria may still", "acme");
  await expect(panel.main).not.toContainText(SHUT_OUT);

  await accept(sandbox, "acme", "maria");
  await panel.press("Read again");
  await expect(panel.rows("Remaining access")).toHaveText([/acme\/api.*Direct access: Write/]);
  const rows = await everyRow(panel);
  await expect(rows.filter({ hasText: "Sent" })).toContainText("Joined");
});

test("a repository that cannot be read is named before and after", async ({ panel, sandbox }) => {
  for (const slug of ["api", "web", "mobile"]) await give(sandbox, "ana", `acme/${slug}`, "write");
  await sandbox.faults({ matching: "acme/web/permissions-config", status: 503 });
  await panel.connect();
  await removeAll(panel, "ana");
  await expect(panel.dialog).toContainText(/not read[^.]*acme\/web/);
  await panel.confirm("Make 2 changes");
  await panel.finished("2 removed");
  await expect(panel.rows("Remaining access")).toHaveText([/acme\/web.*Write/]);
  await expect(panel.link("Access settings of acme/web")).toHaveAttribute(
    "href",
    "https://bitbucket.org/acme/web/admin/permissions",
  );
  await expect(panel.main).not.toContainText(SHUT_OUT);
  await panel.notes("can still", "acme");
});

test("a failed invitation of a leaver cannot be retried", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST /1.0/invitations/acme/web", status: 400, times: 2 });
  await panel.connect();
  await panel.sendBatch(emails("ana", "ben"), "acme/api, acme/web", "Write");
  await panel.finished("2 sent, 2 failed");
  const batch = panel.page.url();
  await accept(sandbox, "acme", "ana");
  await removeAll(panel, "ana");
  await panel.confirm("Make 2 changes");
  await expectShutOut(panel, "Ana");

  await panel.page.goto(batch);
  await panel.press("Retry failed");
  await panel.says("3 sent, 1 cancelled");
  await expect(panel.button("Send cancelled")).toBeHidden();
  expect(
    (await sandbox.invitations()).filter((line) => line.startsWith("ana@example.com acme/web")),
  ).toHaveLength(1);
});

test("a batch that is running in another tab does not invite the leaver", async ({
  panel,
  sandbox,
  newTab,
}) => {
  await sandbox.faults({ matching: "POST", hold: true, times: 1 });
  await panel.connect();
  await panel.sendBatch([...people(2), "ana@example.com"], "acme/api");
  await expect.poll(sandbox.invitations).toHaveLength(1);

  const other = await newTab();
  await other.connect();
  await removeAll(other, "ana");
  await other.confirm("Make 1 change");
  await other.tells("Nobody", "ana@example.com");
  await sandbox.release();
  await panel.finished("2 sent, 1 cancelled");
  expect(await sandbox.invitations()).toHaveLength(2);
});

test("a batch takes back what it gave, and leaves out who had access before", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.sendBatch(emails("ana", "ben", "cy", "maria"), "acme/api", "Write");
  await panel.finished("3 sent, 1 given access");
  await accept(sandbox, "acme", "ana", "ben");
  await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("ben") } });

  await panel.press("Remove access");
  await expect(panel.rows("Changes")).toHaveText([/Ana/, /Ben/, /Maria.*without this batch/]);
  await expect(panel.rows("Left as it is")).toHaveText([/cy@.*may still be open/]);
  await panel.confirm("Make 2 changes");
  await panel.finished("2 removed");
  await expectShutOut(panel, "Ana");
  await expect(panel.rows("Remaining access")).toHaveText([
    /Ben.*api.*group Developers/,
    /Ben.*web/,
    /Ben.*In this group/,
  ]);
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "maria@example.com": "write" });
  await panel.go("History");
  await panel.audit("history-batches");

  await panel.go("Invite");
  await panel.review(emails("ana", "cy"), "acme/api", "Read");
  await panel.press("Include ana@example.com on acme/api");
  await panel.press("Give 1 permission");
  await expect.poll(() => grants(sandbox, "acme/api")).toHaveProperty(["ana@example.com"], "read");
  expect(await sandbox.invitations()).toHaveLength(3);
});

test("what remains after a removal can be removed from its result", async ({ panel, sandbox }) => {
  await give(sandbox, "ana", "acme/mobile", "admin");
  await panel.connect();
  await panel.sendBatch(emails("ana", "ben"), "acme/api", "Write");
  await panel.finished("1 sent, 1 given access");
  await panel.press("Remove access");
  await panel.confirm("Make 1 change");
  await panel.notes("Ana can still", "acme");
  await panel.press("Remove all access");
  await expect(panel.heading("Remove all access in acme?")).toBeVisible();
  await expect(panel.rows("Changes")).toHaveText([/Ana.*acme\/mobile.*Admin/]);
  await panel.confirm("Make 1 change");
  await expectShutOut(panel, "Ana");
  await expect(panel.button("Remove all access")).toBeHidden();
});

test("version 1 history removes nobody unasked, and never the admin", async ({ panel, sandbox }) => {
  const file = JSON.parse(readFileSync("tests/fixtures/history-v1.json", "utf8"));
  const [{ record }] = file.entries;
  file.entries = emails("ana", "roger").map((address, row) => ({
    record: { ...record, id: `old-0000${row}`, address },
  }));
  await give(sandbox, ["ana", "roger"], "acme/api", "write");
  await panel.connect();
  await restore(panel, JSON.stringify(file));
  await panel.rows("Batches").getByRole("link").click();
  await panel.press("Remove access");
  await expect(panel.dialog).toContainText("Your own access");
  await expect(panel.dialog.getByRole("button")).toHaveText(["Cancel"]);
  await panel.field("Remove direct Write access").check();
  await panel.confirm("Make 1 change");
  await panel.finished("1 removed");
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "roger@example.com": "write" });
});

test("a missing API token is asked for in the dialog, which then goes on", async ({ panel, sandbox }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await removeAll(panel, "noor");
  await expect(panel.dialog).toContainText("delete:permission:bitbucket");
  await expect(panel.button("Make 1 change")).toBeHidden();
  await panel.audit("removal-needs-token");
  await panel.signIn({ token: "sandbox-api-token" });
  await panel.confirm("Make 1 change");
  await expectShutOut(panel, "Noor");
  expect(await grants(sandbox, "acme/api")).toEqual({ "maria@example.com": "read" });
});

test("a group that the API token cannot change waits for a credential given on the batch", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("otto") } });
  await panel.connect({ token: "sandbox-api-token" });
  await removeAll(panel, "otto");
  await panel.confirm("Make 1 change");
  await panel.alerts("1 change blocked", "OAuth clients");
  await expect(panel.row("Remaining access", "In this group")).toHaveCount(1);
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await expectShutOut(panel, "Otto");
});
