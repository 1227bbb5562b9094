import { give, openAccess } from "./support/access.js";
import { expect, test } from "./support/fixtures.js";
import { emails, grants } from "./support/history.js";
import { SHUT_OUT } from "./support/phrases.js";

test("a new browser lists people and repositories, and each permission has its source", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ add_to_group: { workspace: "acme", group: "developers", emails: emails("maria") } });
  await panel.connect();
  await panel.open("#/pending");
  await expect(panel.button("Export CSV")).toBeVisible();
  await expect(panel.row("People", "Maria")).toContainText("acme/api (Write), acme/web (Write)");
  await expect(panel.row("People", "Otto")).toContainText("None found");
  expect(await sandbox.requests("acme/api")).toEqual([]);
  await panel.audit("access-people");

  await panel.press("Open Maria");
  await expect(panel.rows("Permissions")).toHaveText([
    /acme\/api.*Direct.*Read.*Developers.*Write/,
    /acme\/web.*group Developers: Write/,
  ]);
  await panel.audit("access-person");
  await panel.press("Back to the list");

  await panel.field("List").selectOption("Repositories");
  await expect(panel.row("Repositories", "acme/docs")).toContainText("Public");
  await panel.field("Search").fill("api");
  await expect(panel.rows("Repositories")).toHaveCount(1);
  await panel.press("Open acme/api");
  await expect(panel.row("Permissions", "Noor")).toContainText("Direct access: Admin");
  await expect(panel.row("Permissions", "Sam")).toContainText(/project.*Admin/);
  await panel.audit("access-repository");
});

test("an address finds only its own person", async ({ panel, sandbox }) => {
  await give(sandbox, "joann", "acme/api", "write");
  await panel.connect();
  await openAccess(panel);
  await panel.field("Search").fill("ann@exa");
  await panel.says("Type the whole address");
  await panel.field("Search").fill("ann@example.com");
  await panel.tells("Nobody", "ann@example.com");
  await expect(panel.button(/^Remove/)).toHaveCount(0);
  await panel.field("Search").fill("JoAnn@example.com");
  await expect(panel.rows("Permissions")).toHaveText([/acme\/api.*Write/]);
});

test("the export has every permission, and says so if it was stopped", async ({ panel, sandbox }) => {
  await sandbox.change({ add_repositories: { workspace: "big", count: 100 } });
  await panel.connect();
  await openAccess(panel, "big");
  const lines = async () => `${await panel.download("Export CSV")}`.trim().split("\r\n").slice(1);
  const whole = await lines();
  expect(whole).toHaveLength(300);
  expect(whole[0]).toMatch(/^"Owner","",".+","big\/repo-0000","admin","20.+Z","complete"$/);

  await sandbox.faults({ matching: "big/permissions/repositories", hold: true, after: 1 });
  await panel.press("Read again");
  await panel.says("Reading… 100 permissions so far");
  await expect(panel.rows("People")).toHaveCount(3);
  await panel.press("Stop");
  await panel.says("Not everything could be read");
  await panel.field("Select all").check();
  await panel.says("whole list");
  await expect(panel.button("Change direct access")).toBeHidden();
  await panel.audit("access-stopped");
  const partial = await lines();
  expect(partial).toHaveLength(100);
  expect(partial.every((line) => line.includes('"partial: '))).toBe(true);
});

test("an admin of repositories sees those, and is never told that someone is out", async ({
  panel,
  sandbox,
}) => {
  await panel.connect({ email: "rita@example.com", token: "sandbox-rita-api-token" });
  await openAccess(panel);
  await panel.says("This is not everything");
  expect(`${await panel.download("Export CSV")}`).toContain("partial: This is not everything");
  await panel.audit("access-repository-admin");
  await panel.press("Open Maria");
  await panel.press("Remove all access");
  await panel.confirm("Make 1 change");
  await panel.finished("1 removed");
  await panel.says("This is not everything");
  await expect(panel.main).not.toContainText(SHUT_OUT);
  expect(await grants(sandbox, "acme/api")).toEqual({ "noor@example.com": "admin" });
});

test("a finished course becomes read-only, but for its admins", async ({ panel, sandbox }) => {
  await give(sandbox, ["ana", "ben"], "course/team-1", "write");
  await give(sandbox, ["cy", "roger"], "course/team-2", "write");
  await give(sandbox, "tutor", "course/team-2", "admin");
  await give(sandbox, "ana", "course/shared", "write");
  await panel.connect();
  await openAccess(panel, "course");
  await panel.field("List").selectOption("Repositories");
  await panel.field("Search").fill("team-");
  await panel.field("Select all").check();
  await panel.press("Change direct access");
  await expect(panel.rows("Changes")).toHaveCount(4);
  await expect(panel.dialog).toContainText(/Your own access[^.]*Roger/);
  await panel.audit("access-change");
  await panel.confirm("Make 3 changes");
  await panel.finished("3 changed");
  await expect(panel.row("Remaining access", "course/shared")).toContainText("Write");
  expect(await grants(sandbox, "course/team-1")).toEqual({
    "ana@example.com": "read",
    "ben@example.com": "read",
  });
  expect(await grants(sandbox, "course/team-2")).toEqual({
    "cy@example.com": "read",
    "roger@example.com": "write",
    "tutor@example.com": "admin",
  });
});

test("one permission is raised, and one that changed meanwhile is left alone", async ({ panel, sandbox }) => {
  await panel.connect();
  await openAccess(panel);
  await panel.press("Open Maria");
  await panel.press("Change Maria on acme/api");
  await panel.choose("Write");
  await panel.confirm("Make 1 change");
  await panel.finished("1 changed");
  await expect(panel.rows("Results")).toHaveText([/Maria.*From Read to Write/]);

  await openAccess(panel);
  await panel.press("Open Maria");
  await panel.press("Remove Maria on acme/api");
  await expect(panel.rows("Changes")).toHaveCount(1);
  await give(sandbox, "maria", "acme/api", "admin");
  await panel.confirm("Make 1 change");
  await panel.tells("changed since");
  expect(await grants(sandbox, "acme/api")).toHaveProperty(["maria@example.com"], "admin");
  await expect(panel.rows("Remaining access")).toHaveText([/acme\/api.*Admin/]);
});
