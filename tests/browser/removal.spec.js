import { readFileSync } from "node:fs";

import { addToGroup, expectShutOut, give, removeAll } from "./support/access.js";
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
    await addToGroup(sandbox, "developers", "ana");

    await removeAll(panel, "ana");
    await expect(panel.rows("Changes")).toHaveText([
      /Write on acme\/api/,
      /Admin on acme\/mobile/,
      /Write on acme\/web/,
      /Developers.*Write on api and web/,
    ]);
    if (filter === "works") await panel.audit("removal-confirmation");
    await panel.page.keyboard.press("Escape");
    await expect(panel.button("Remove all access")).toBeFocused();
    expect(await sandbox.requests("DELETE")).toEqual([]);

    await panel.press("Remove all access");
    await panel.confirm("Remove access");
    await panel.finished("4 removed");
    await expectShutOut(panel, "Ana");
    await panel.tells("free the seat");
    const { repositories, groups } = (await sandbox.world()).acme;
    expect([repositories.api.grants, repositories.mobile.grants, groups.developers.members]).toEqual([
      BEFORE,
      {},
      [],
    ]);
    if (filter === "works") await panel.audit("removal-done");
    await panel.link("See access in course").click();
    await panel.go("Invitations");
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
  await panel.link("Priya").click();
  await panel.press("Remove all access");
  await expect(panel.dialog).toContainText(/revoked invitation has no undo/);
  await panel.confirm("Remove access");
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
  await panel.press("Invite 1");
  await panel.finished("1 sent");
  await panel.row("Results", "Sent").getByRole("link").click();
  await panel.showsInvitation("maria@example.com");
  await panel.more("Remove access");
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  await expect(panel.rows("Remaining access")).toHaveText([/may still.*Write on api/]);
  await panel.announces("Maria may still", "acme/api");
  await expect(panel.main).not.toContainText(SHUT_OUT);

  await accept(sandbox, "acme", "maria");
  await panel.press("Read again");
  await expect(panel.rows("Remaining access")).toHaveText([/Direct access.*Write on api/]);
  const rows = await everyRow(panel);
  await expect(rows.filter({ hasText: "Joined" })).toHaveCount(1);
});

test("a repository that cannot be read is named before and after", async ({ panel, sandbox }) => {
  for (const slug of ["api", "web", "mobile"]) await give(sandbox, "ana", `acme/${slug}`, "write");
  await sandbox.faults({ matching: "acme/web/permissions-config", status: 503 });
  await panel.connect();
  await removeAll(panel, "ana");
  await expect(panel.dialog).toContainText(/not read[^.]*acme\/web/);
  await panel.confirm("Remove access");
  await panel.finished("2 removed");
  await expect(panel.rows("Remaining access")).toHaveText([/Write on web/]);
  await expect(panel.link("Access settings of acme/web").first()).toHaveAttribute(
    "href",
    "https://bitbucket.org/acme/web/admin/permissions",
  );
  await expect(panel.main).not.toContainText(SHUT_OUT);
  await panel.announces("still has", "acme");
});

test("a failed invitation of a leaver cannot be retried", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST /1.0/invitations/acme/web", status: 400, times: 2 });
  await panel.connect();
  await panel.sendBatch(emails("ana", "ben"), "acme/api, acme/web", "Write");
  await panel.finished("2 sent, 2 failed");
  const batch = panel.page.url();
  await accept(sandbox, "acme", "ana");
  await removeAll(panel, "ana");
  await panel.confirm("Remove access");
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
  await other.confirm("Stop sending");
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
  await addToGroup(sandbox, "developers", "ben");

  await panel.more("Remove access");
  await expect(panel.rows("Changes")).toHaveText([/Ana/, /Ben/, /Maria.*without this batch/]);
  await expect(panel.rows("What will remain")).toHaveText([
    /Ben.*Developers/,
    /cy@.*may still/,
    /Maria.*Direct/,
  ]);
  await panel.confirm("Remove access");
  await panel.finished("2 removed");
  await panel.announces("Ana no longer has", "acme/api");
  await expect(panel.rows("Remaining access")).toHaveText([/Ben.*Developers.*Write on api$/]);
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "maria@example.com": "write" });
  await panel.go("History");
  await panel.audit("history-batches");

  await panel.go("Invite");
  await panel.review(emails("ana", "cy"), "acme/api", "Read");
  await panel.checkbox("ana@example.com").check();
  await panel.press("Give access to 1");
  await expect.poll(() => grants(sandbox, "acme/api")).toHaveProperty(["ana@example.com"], "read");
  expect(await sandbox.invitations()).toHaveLength(3);
});

test("a project is a source, where the workspace's list omits it too", async ({ panel, sandbox }) => {
  await sandbox.switches({ effective_permissions_omit_projects: true });
  await give(sandbox, "rita", "acme/web", "read");
  await panel.connect();
  await removeAll(panel, "rita");
  await panel.field("The project Platform").uncheck();
  await expect(panel.rows("What will remain")).toHaveText([/Platform.*Admin/]);
  await panel.confirm("Remove access");
  await panel.announces("Rita still has");
  await expect(panel.main.getByRole("heading", { level: 1 })).toHaveText(/^Removal/);
  await expect(panel.main).not.toContainText(SHUT_OUT);

  await removeAll(panel, "rita");
  await panel.confirm("Remove access");
  await expectShutOut(panel, "Rita");
  expect((await sandbox.world()).acme.projects.PLAT.users).toEqual({});
});

for (const count of [600, 1200]) {
  test(`someone who reaches ${count} repositories through a project is removed within the hour`, async ({
    panel,
    sandbox,
  }) => {
    test.slow();
    await sandbox.change({ add_repositories: { workspace: "big", count } });
    await sandbox.change({
      grant_on_project: { workspace: "big", key: "PLAT", users: { "rita@example.com": "write" } },
    });
    await give(sandbox, "rita", "big/repo-0007", "read");
    await panel.connect();
    await panel.open("#/access/big/people/rita@example.com");
    await panel.button("Remove all access").click({ timeout: 60_000 });
    await panel.confirm("Remove access");
    if (count === 1200) {
      await expect(panel.rows("Remaining access")).toHaveText([/Direct.*Read on repo-0007/]);
      await removeAll(panel, "rita", "big");
      await panel.confirm("Remove access");
    }
    await expectShutOut(panel, "Rita", "big");
    expect(await sandbox.requests("repo-0008/permissions-config")).toHaveLength(count === 600 ? 1 : 0);
  });
}

test("an open invitation under another address is mentioned", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.invite("ana@work.example", "acme/api");
  await panel.showsInvitation("ana@work.example");
  await sandbox.change({
    accept_as: { workspace: "acme", email: "ana@work.example", account: "ana@example.com" },
  });
  await panel.go("Invite");
  await panel.invite("ana@work.example", "acme/web");
  await panel.showsInvitation("ana@work.example");
  await removeAll(panel, "ana");
  await expect(panel.dialog).toContainText(/theirs too.*ana@work.example/);
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  await panel.tells("theirs too", "ana@work.example");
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
  await panel.more("Remove access");
  await expect(panel.dialog).toContainText("Your own access");
  await expect(panel.dialog.getByRole("button")).toHaveText(["Cancel"]);
  await panel.field("Write on acme/api").check();
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "roger@example.com": "write" });
});

test("a missing API token is asked for in the dialog, which then goes on", async ({ panel, sandbox }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await expect(panel.heading("Invite people")).toBeVisible();
  await removeAll(panel, "noor");
  await expect(panel.dialog).toContainText("delete:permission:bitbucket");
  await expect(panel.button("Remove access")).toBeHidden();
  await panel.audit("removal-needs-token");
  await panel.signIn({ token: "sandbox-api-token" });
  await panel.confirm("Remove access");
  await expectShutOut(panel, "Noor");
  expect(await grants(sandbox, "acme/api")).toEqual({ "maria@example.com": "read" });
});

test("a group that the API token cannot change waits for a credential given on the batch", async ({
  panel,
  sandbox,
}) => {
  await addToGroup(sandbox, "developers", "otto");
  await panel.connect({ token: "sandbox-api-token" });
  await removeAll(panel, "otto");
  await panel.confirm("Remove access");
  await panel.alerts("1 change blocked", "OAuth clients");
  await expect(panel.row("Remaining access", "Developers")).toHaveCount(1);
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await expectShutOut(panel, "Otto");
});
