// Running a list again: what has changed, and "Match this list".
import { give, removeAll } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { accept, emails, grants } from "./support/history.js";

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

const writes = async (sandbox) => (await sandbox.requests()).filter(({ method }) => method !== "GET");
const roster = (teams) => ["email,team", ...[...teams].map(([email, team]) => `${email},team-${team}`)];

/** 120 people in 30 teams, who all have their repository already. */
async function firstWeek(sandbox) {
  const students = people(120);
  for (let team = 1; team <= 30; team++) {
    const grant = { workspace: "course", repository: `team-${team}`, permission: "write" };
    await sandbox.change({ grant: { ...grant, emails: students.slice(team * 4 - 4, team * 4) } });
  }
  return new Map(students.map((email, index) => [email, Math.floor(index / 4) + 1]));
}

test("a second week takes three presses, in a browser without history", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  await give(sandbox, "roger", "course/team-1", "write");
  await give(sandbox, "tutor", "course/team-1", "admin");
  for (const email of emails("p20", "p40", "p60")) teams.delete(email);
  for (const email of emails("p0", "p4", "p8", "p12", "p16")) teams.set(email, 30);
  for (const email of people(4, "new")) teams.set(email, 2);
  await panel.fill(roster(teams), "course/{team}", "Write");
  const before = (await sandbox.requests()).length;

  await panel.review();
  await panel.announces(/4 new, 5 moved, 3 [^,]+, 112 unchanged/);
  expect((await sandbox.requests()).length - before).toBeLessThanOrEqual(35);
  await expect(panel.rows("Invitations")).toHaveCount(9);
  await expect(panel.rows("Losses")).toHaveCount(9);
  await expect(panel.row("Losses", "Tutor").getByRole("checkbox")).not.toBeChecked();
  await panel.tells("P20, P40, P60, Tutor", "another address");
  await panel.audit("review-second-week");

  await panel.press("Match this list");
  await expect(panel.dialog).toContainText(/8 permissions[^.]*removed/);
  await expect(panel.dialog).toContainText("P0, P12, P16, P20, P4, P40, P60, P8.");
  expect(await writes(sandbox)).toEqual([]);
  await panel.confirm("Match the list");
  await panel.finished("4 sent, 5 given access, 8 removed");
  await panel.announces("4 more no longer have");
  await panel.audit("batch-matched");
  expect(Object.keys(await grants(sandbox, "course/team-1"))).toEqual(
    emails("p1", "p2", "p3", "roger", "tutor"),
  );
  expect(Object.keys(await grants(sandbox, "course/team-30"))).toHaveLength(9);

  await panel.go("Invite");
  await panel.review(roster(teams), "course/{team}");
  await expect(panel.page.getByText("121 unchanged", { exact: true })).toBeVisible();
  await expect(panel.button("Match this list")).toBeHidden();
  await panel.press("Show 121 unchanged");
  await expect(panel.rows("Invitations")).toHaveCount(25);
});

test("Send only adds, and a loss that was left out stays out after a reload", async ({ panel, sandbox }) => {
  await give(sandbox, ["ana", "ben", "cy"], "acme/web", "write");
  await panel.review(emails("ana", "dee"), "acme/web", "Read");
  await panel.press("Send 1 invitation");
  await panel.finished("1 sent");
  expect(Object.values(await grants(sandbox, "acme/web"))).toEqual(["write", "write", "write"]);

  await panel.go("Invite");
  await panel.review(emails("ana", "dee"), "acme/web");
  await panel.checkbox("2 left out").check();
  await panel.row("Losses", "Ben").getByRole("checkbox").uncheck();
  await panel.page.reload();
  await panel.reviewed();
  await panel.press("Match this list");
  await expect(panel.dialog.getByRole("heading")).toHaveText(/away\D+1 .*lower\D+1 /);
  await panel.confirm("Match the list");
  await expect(panel.dialog).toContainText(/\b2 of\D+3 people/);
  await panel.confirm("Cancel");
  expect(await writes(sandbox)).toHaveLength(1);
  await panel.press("Match this list");
  await panel.confirm("Match the list");
  await panel.confirm(/whole list/);
  await panel.finished("1 changed, 1 removed");
  expect(await grants(sandbox, "acme/web")).toEqual({
    "ana@example.com": "read",
    "ben@example.com": "write",
  });
});

test("someone whose new repository is refused keeps the old one", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  await panel.review(roster(teams.set("p0@example.com", 2)), "course/{team}", "Write");
  await sandbox.faults({ matching: "PUT", status: 400 });
  await panel.press("Match this list");
  await panel.confirm("Match the list");
  await panel.tells("not be confirmed");
  expect(await grants(sandbox, "course/team-1")).toHaveProperty(["p0@example.com"], "write");
  expect(await sandbox.requests("DELETE")).toEqual([]);
  await sandbox.faults();
  await panel.press("Retry failed");
  await panel.confirm("Remove access");
  await panel.finished("1 given access, 1 removed");
});

test("an incomplete read removes nothing", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  teams.delete("p0@example.com");
  await sandbox.faults({ matching: "team-9/permissions-config", status: 500 });
  await panel.review(roster(teams), "course/{team}", "Write");
  await panel.says("this list cannot be matched");
  await expect(panel.button("Match this list")).toBeHidden();
  await sandbox.faults();
  await panel.press("Check again");
  await panel.announces(/1 no longer[^,]*, 119 unchanged/);
});

test("a leaver's open invitation is named, with where to revoke it", async ({ panel }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await panel.go("Invite");
  await panel.review(emails("ana", "cy"), "acme/web");
  await panel.announces(/1 new, 1 no longer[^,]*, 1 unchanged/);
  const link = panel.row("Open invitations", "ben@example.com").getByRole("link");
  await expect(link).toHaveAttribute("href", "https://bitbucket.org/acme/web/admin/permissions");
});

test("matching says whose invitations it cannot end", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana");
  await panel.go("Invite");
  await panel.review(emails("ana", "cy"), "acme/web", "Read");
  await panel.press("Match this list");
  await expect(panel.dialog.getByRole("heading")).toHaveText(/^Lower\D+1 person/);
  await expect(panel.dialog).toContainText(/stay open.*ben@example.com/);
});

test("a removed leaver is left out of the same list until included", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana", "ben");
  await removeAll(panel, "ben");
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben", "late"), "acme/web", "Write");
  await expect(panel.row("Invitations", "ben@")).toContainText(/Left out.*Roger removed/);
  await expect(panel.button("Send 1 invitation")).toBeVisible();
  await panel.press("Include ben@example.com on acme/web");
  await panel.press(/^Send 1 \D+1 permission/);
  await panel.finished("1 sent, 1 given access");
});

test("someone who joined with Read is raised when the list says Write", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Read");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben"), "acme/web", "Write");
  await panel.press("Give 1 permission");
  await panel.finished("1 given access");
  expect(await grants(sandbox, "acme/web")).toEqual({ "ana@example.com": "write" });
});

test("a repository that was set to Read stays so for the next late joiner", async ({ panel, sandbox }) => {
  await panel.review(emails("ana", "ben"), "course/team-1, course/shared", "Write");
  await panel.field("Permission on course/shared").selectOption({ label: "Read" });
  await panel.press(/^Send/);
  await panel.finished("4 sent");
  await panel.go("Invite");
  await panel.field("Email addresses").fill("late@example.com");
  await panel.sendBatch();
  await panel.finished("2 sent");
  expect(await sandbox.invitations()).toContain("late@example.com course/shared read");
});

test("two tabs that press Send at the same moment make each request once", async ({
  panel,
  sandbox,
  newTab,
}) => {
  const tabs = [panel, await newTab()];
  await tabs[1].connect();
  for (const tab of tabs) await tab.review(people(6), "acme/web", "Write");
  // Each tab hears of the other a second late, so that both presses surely come first.
  const slowDown = () => {
    const post = BroadcastChannel.prototype.postMessage;
    BroadcastChannel.prototype.postMessage = function (message) {
      setTimeout(() => post.call(this, message), 1000);
    };
  };
  for (const tab of tabs) await tab.page.evaluate(slowDown);
  await Promise.all(tabs.map((tab) => tab.button("Send 6 invitations").dispatchEvent("click")));
  for (const tab of tabs) await tab.says("Finished");
  await expect.poll(async () => (await sandbox.mail()).length).toBe(6);
  expect(await sandbox.invitations()).toHaveLength(6);
});

test("a pattern that finds no repository is one problem, with the one that fits", async ({ panel }) => {
  const lines = people(30).map((email, index) => `${email},${index + 1}`);
  await panel.review(["email,Team", ...lines], "course/{team}", "Write");
  await expect(panel.problem("not found")).toHaveText([/30 repositories.*course\/\{team\}/]);
  await panel.press("Use course/team-{team}");
  await expect(panel.button("Send 30 invitations")).toBeVisible();
});
