// Changing direct access, for one person or for whole repositories.
import { addToGroup, give, openAccess, openPerson } from "./support/access.js";
import { expect, test } from "./support/fixtures.js";
import { emails, grants } from "./support/history.js";

test.beforeEach(({ panel }) => panel.connect());

test("a finished course becomes read-only, but for its admins, and Undo brings it back", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, ["ana", "ben"], "course/team-1", "write");
  await give(sandbox, ["cy", "roger"], "course/team-2", "write");
  await give(sandbox, "tutor", "course/team-2", "admin");
  await give(sandbox, "ana", "course/shared", "write");
  await openAccess(panel, { workspace: "course", tab: "Repositories" });
  await panel.field("Search").fill("team-");
  await panel.field("Select all").check();
  await panel.press("Change direct access");
  await expect(panel.rows("Changes")).toHaveCount(4);
  await expect(panel.dialog).toContainText(/Your own access[^.]*Roger/);
  await panel.audit("access-change");
  await panel.confirm("Change access");
  await panel.finished("3 changed");
  await expect(panel.row("Remaining access", "Tutor")).toContainText("Admin on team-2");
  await expect(panel.row("Remaining access", "shared")).toHaveCount(0);
  expect(await grants(sandbox, "course/team-2")).toEqual({
    "cy@example.com": "read",
    "roger@example.com": "write",
    "tutor@example.com": "admin",
  });

  await give(sandbox, "ben", "course/team-1", "admin");
  await sandbox.change({ remove_members: { workspace: "course", emails: emails("cy") } });
  await give(sandbox, "cy", "course/shared", "read");
  await panel.press("Undo");
  await panel.confirm("Give access back");
  await panel.finished("1 changed, 1 already has access, 1 failed");
  expect(await grants(sandbox, "course/team-2")).not.toHaveProperty(emails("cy"));
  expect(await grants(sandbox, "course/team-1")).toEqual({
    "ana@example.com": "write",
    "ben@example.com": "admin",
  });
});

test("making a repository read-only names who can still push, and who can still accept", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, "ana", "acme/web", "write");
  await addToGroup(sandbox, "developers", "otto");
  await panel.sendBatch(emails("ben", "cy"), "acme/web", "Write");
  await panel.finished("2 sent");
  await panel.open("#/access/acme/repositories/web");
  await expect(panel.button("Add people")).toBeVisible();
  await panel.page.setViewportSize({ width: 360, height: 720 });
  await panel.press("More");
  await expect(panel.button("Change direct access")).toBeInViewport({ ratio: 1 });
  await panel.press("Change direct access");
  for (const table of ["What will remain", "Remaining access"]) {
    await expect(panel.row(table, "Otto")).toContainText(/Developers.*Write on web/);
    await expect(panel.row(table, "Rita")).toContainText(/Platform.*Admin on web/);
    await expect(panel.row(table, "ben@example.com")).toContainText(/invitation.*Write on web/);
    await expect(panel.row(table, "Ana")).toHaveCount(0);
    if (table === "What will remain") await panel.confirm("Change access");
  }
  await panel.finished("1 changed");
});

test("one permission is raised, and one that changed meanwhile is left alone", async ({ panel, sandbox }) => {
  await openPerson(panel, "maria");
  await panel.press("Read");
  await panel.press("Change to Write");
  await expect(panel.rows("Changes")).toHaveCount(1);
  await expect(panel.dialog).not.toContainText("undo");
  await panel.confirm("Change access");
  await panel.finished("1 changed");
  await expect(panel.rows("Results")).toHaveText([/From Read to Write/]);

  await openPerson(panel, "maria");
  await panel.press(/^Remove Maria/);
  await expect(panel.rows("Changes")).toHaveCount(1);
  await give(sandbox, "maria", "acme/api", "admin");
  await panel.confirm("Remove access");
  await panel.tells("changed since");
  expect(await grants(sandbox, "acme/api")).toHaveProperty(["maria@example.com"], "admin");
  await expect(panel.rows("Remaining access")).toHaveText([/Admin on api/]);
  await expect(panel.button("Undo")).toBeHidden();
});

test("the owner's access is refused as the owner's, and not as a bad address", async ({ panel }) => {
  await panel.open("#/access/acme/repositories/web");
  await panel.press("Add people");
  await panel.checkbox("Owner").check();
  await panel.confirm("Give access");
  await panel.notes(/failed.*own(s|er)/);
});
