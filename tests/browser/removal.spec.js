import { readFileSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";
import { accept, emails, grants, restore } from "./support/history.js";

const BEFORE = { "maria@example.com": "read", "noor@example.com": "admin" };

test("a batch takes back what it gave, and then says who can still get in", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.sendBatch(emails("ana", "ben", "cy", "maria"), "acme/api", "Write");
  await panel.finished("3 sent, 1 given access");
  await accept(sandbox, "acme", "ana", "ben");
  await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("ben") } });
  await panel.press("Remove access");
  await expect(panel.rows("Losing access")).toHaveText([/ana@.*acme\/api.*Write/, /ben@/]);
  await expect(panel.rows("Left out")).toHaveText([/maria@.*had a grant here before/]);
  await expect(panel.rows("Not removed")).toHaveText([/cy@.*Has not accepted, and still can/]);
  await panel.audit("removal-confirmation");
  await panel.field("Also remove 1 left-out grant").check();
  await expect(panel.button("Remove 3 grants")).toBeVisible();
  await panel.page.keyboard.press("Escape");
  await expect(panel.button("Remove access")).toBeFocused();
  expect(await sandbox.requests("DELETE")).toEqual([]);

  await panel.press("Remove access");
  await panel.confirm("Remove 2 grants");
  await panel.finished("2 removed, 1 with nothing to remove");
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "maria@example.com": "write" });
  await expect(panel.rows("Remaining access")).toHaveText([
    /ben@.*write access through a group/,
    /cy@.*still can/,
  ]);
  await expect(panel.link("Access settings of acme/api").first()).toHaveAttribute(
    "href",
    "https://bitbucket.org/acme/api/admin/permissions",
  );
  await panel.audit("removal-done");
  await panel.go("History");
  await expect(panel.rows("Batches")).toHaveText([/Removal of access.*2 removed/, /4 people/]);
  await panel.audit("history-batches");

  await panel.go("Invite");
  await panel.sendBatch(emails("ana", "cy"), "acme/api", "Read");
  await expect.poll(() => grants(sandbox, "acme/api")).toHaveProperty(["ana@example.com"], "read");
  expect(await sandbox.invitations()).toHaveLength(3);
});

test("a person loses every grant, except one that changed after it was shown", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.sendBatch(emails("ana", "diana"), "acme/api, acme/web, acme/mobile", "Write");
  await panel.finished("6 sent");
  await accept(sandbox, "acme", "ana", "diana");
  await panel.field("Search").fill("diana");
  await expect(panel.button("Remove all access of diana@example.com")).toBeVisible();
  await panel.go("History");
  await panel.field("Search").fill("ana@example.com");
  await panel.press("Remove all access of ana@example.com");
  await expect(panel.rows("Losing access")).toHaveCount(3);
  await sandbox.change({
    grant: { workspace: "acme", repository: "web", emails: emails("ana"), permission: "admin" },
  });
  await panel.confirm("Remove 3 grants");
  await panel.finished("2 removed, 1 failed");
  await expect(panel.row("Results", "Failed")).toContainText("has changed since it was shown");
  await expect(panel.rows("Remaining access")).toHaveText([/acme\/web.*explicit grant of admin/]);
  expect(await grants(sandbox, "acme/web")).toEqual({
    "ana@example.com": "admin",
    "diana@example.com": "write",
  });
  expect(await grants(sandbox, "acme/mobile")).toEqual({ "diana@example.com": "write" });
});

test("the grant of a wrong person who accepted can be picked", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.invite("ana@example.com", "acme/api", "Write");
  await panel.says("invited ana");
  await sandbox.change({
    accept_as: { workspace: "acme", email: "ana@example.com", account: "mallory@example.org" },
  });
  await panel.press("Remove access");
  const picker = panel.field("Remove the grant of");
  const label = await picker.getByRole("option", { name: /^Mallory, write/ }).textContent();
  await expect(panel.dialog.getByRole("button")).toHaveText(["Cancel"]);
  await picker.selectOption({ label });
  await panel.confirm("Remove 1 grant");
  await panel.finished("1 removed");
  await panel.says("None of these people still has access");
  expect(await grants(sandbox, "acme/api")).toEqual(BEFORE);
  await panel.link("ana@example.com").click();
  await panel.says("Roger removed write access to acme/api from Mallory, invited as ana@example.com, on");
});

test("version 1 history removes nobody unasked, and never the admin", async ({ panel, sandbox }) => {
  const file = JSON.parse(readFileSync("tests/fixtures/history-v1.json", "utf8"));
  const [{ record }] = file.entries;
  const people = emails("ana", "roger");
  file.entries = people.map((address, row) => ({ record: { ...record, id: `old-0000${row}`, address } }));
  await sandbox.change({
    grant: { workspace: "acme", repository: "api", emails: people, permission: "write" },
  });
  await panel.connect();
  await restore(panel, JSON.stringify(file));
  await panel.rows("Batches").getByRole("link").click();
  await panel.press("Remove access");
  await expect(panel.rows("Left out")).toHaveText([/ana@.*does not show what they had before/]);
  await expect(panel.rows("Not removed")).toHaveText([/roger@.*your own access/]);
  await expect(panel.dialog.getByRole("button")).toHaveText(["Cancel"]);
  await panel.field("Also remove 1 left-out grant").check();
  await panel.confirm("Remove 1 grant");
  await panel.finished("1 removed");
  expect(await grants(sandbox, "acme/api")).toEqual({ ...BEFORE, "roger@example.com": "write" });
});

test("without an API token it says what is needed, and reads nothing", async ({ panel, sandbox }) => {
  await sandbox.switches({ reports_scopes: true });
  await panel.connect({ token: "sandbox-api-read-token" });
  await restore(panel, readFileSync("tests/fixtures/history-v1.json"));
  await panel.rows("Batches").getByRole("link").click();
  await panel.press("Remove access");
  await expect(panel.dialog).toContainText("delete:permission:bitbucket");
  expect(await sandbox.requests("permissions")).toEqual([]);
  await panel.link("Add an API token").click();
  await expect(panel.dialog).toHaveCount(0);
});
