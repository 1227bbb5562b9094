// Undoing a removal, and trying one again.
import { addToGroup, expectShutOut, give, openAccess, removeAll } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { emails, grants } from "./support/history.js";

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("Undo gives everything back in two clicks, to someone whose address is not known", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, "noor", "acme/mobile", "write");
  await addToGroup(sandbox, "developers", "noor");
  await sandbox.change({
    grant_on_project: { workspace: "acme", key: "PLAT", users: { "noor@example.com": "create-repo" } },
  });
  const before = (await sandbox.world()).acme;
  await openAccess(panel);
  await panel.link("Noor").click();
  await panel.press("Remove all access");
  await expect(panel.rows("Changes")).toHaveCount(4);
  await expect(panel.dialog).toContainText("can undo");
  await panel.audit("undo-confirmation");
  await panel.confirm("Remove access");
  await expectShutOut(panel, "Noor");
  await expect(panel.heading("Removed Noor's access to acme")).toBeVisible();
  await panel.audit("undo-result");

  await panel.page.reload();
  await panel.press("Undo");
  await panel.confirm("Give access back");
  await panel.finished("4 given access");
  await panel.audit("undo-done");
  expect((await sandbox.world()).acme).toEqual(before);
  expect(await sandbox.mail()).toEqual([]);
  await panel.page.goBack();
  await panel.announces("Noor still has");
  await panel.notes("undone");
  await expect(panel.button("Undo")).toBeHidden();
});

test("undoing a match leaves a mover the new repository", async ({ panel, sandbox }) => {
  await give(sandbox, ["p0", "p1", "p2", "p3", "p4"], "course/team-1", "write");
  const rows = people(5).map((email, place) => `${email},team-${place === 0 ? 2 : 1}`);
  await panel.review(["email,team", ...rows], "course/{team}", "Write");
  await panel.match();
  await panel.send();
  await panel.confirm("Remove access");
  await panel.finished("1 given access, 1 removed");
  await panel.press("Undo");
  await panel.confirm("Give access back");
  await panel.finished("1 given access");
  for (const team of ["team-1", "team-2"]) {
    expect(await grants(sandbox, `course/${team}`)).toHaveProperty(["p0@example.com"], "write");
  }
});

test("sending the rest of a cancelled match removes nothing unasked", async ({ panel, sandbox }) => {
  await give(sandbox, ["p0", "p1", "p2", "p3", "p4"], "course/team-1", "write");
  await sandbox.faults({ matching: "POST", hold: true, times: 1 }, { matching: "PUT", hold: true });
  const rows = [...people(5), ...people(3, "new")].map(
    (email, place) => `${email},team-${place === 4 ? 2 : 1}`,
  );
  await panel.review(["email,team", ...rows], "course/{team}", "Write");
  await panel.match();
  await panel.send();
  await panel.confirm("Remove access");
  await expect.poll(() => sandbox.requests("PUT")).toHaveLength(1);
  await panel.more("Cancel batch");
  await panel.confirm("Cancel the rest");
  await sandbox.release();
  await panel.says("Cancelled: 1 sent, 1 given access, 3 cancelled");

  await panel.press("Send cancelled");
  await expect(panel.rows("Changes")).toHaveText([/P4.*Write on course\/team-1/]);
  await panel.field("Write on course/team-1").uncheck();
  await panel.confirm("Send only the rest");
  await panel.says("3 sent, 1 given access, 1 cancelled");
  expect(await sandbox.requests("DELETE")).toEqual([]);
});

test("an unknown removal is not made again unasked, once the access has been given back", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "DELETE", lose_reply: true, times: 1 });
  await removeAll(panel, "maria");
  await panel.confirm("Remove access");
  await panel.finished("1 unknown");
  await give(sandbox, "maria", "acme/api", "read");
  await panel.press("Retry unknown");
  await expect(panel.rows("Changes")).toHaveText([/given this again/]);
  await expect(panel.dialog.getByRole("button")).toHaveText(["Cancel"]);
  await panel.confirm("Cancel");
  expect(Object.keys(await grants(sandbox, "acme/api"))).toEqual(emails("maria", "noor"));
});
