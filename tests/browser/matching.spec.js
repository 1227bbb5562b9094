// "Match this list": nobody loses access on a guess.
import { give } from "./support/access.js";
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

test("a second week takes five presses, in a browser without history", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  await give(sandbox, "roger", "course/team-1", "write");
  for (const email of emails("p20", "p40", "p60")) teams.delete(email);
  for (const email of emails("p0", "p4", "p8", "p12", "p16")) teams.set(email, 30);
  for (const email of people(4, "new")) teams.set(email, 2);
  await panel.review(roster(teams), "course/{team}", "Write");
  await panel.announces("9 new, 112 unchanged");
  await expect(panel.button("Invite 4, give access to 5")).toBeVisible();
  expect(await sandbox.requests("permissions-config")).toEqual([]);

  await panel.match();
  await panel.announces("4 new, 5 moved, 112 unchanged");
  await expect(panel.button("Invite 4, move 5")).toBeVisible();
  expect(await sandbox.requests("course/team-")).toHaveLength(8);
  await panel.checkbox("3 accounts match no address").check();
  await panel.press("Invite 4, move 5, remove 3");
  await expect(panel.rows("Changes")).toHaveCount(8);
  expect(await writes(sandbox)).toEqual([]);
  await panel.confirm("Remove access");
  await panel.finished("4 sent, 5 given access, 8 removed");
  await panel.announces("4 more no longer have");
  await expect(panel.rows("Remaining access")).toHaveCount(0);
  await panel.audit("batch-matched");
  expect(Object.keys(await grants(sandbox, "course/team-1"))).toEqual(emails("p1", "p2", "p3", "roger"));
  expect(Object.keys(await grants(sandbox, "course/team-30"))).toHaveLength(9);

  await panel.go("Invite");
  await panel.review(roster(teams), "course/{team}");
  await expect(panel.checkbox("Match this list")).not.toBeChecked();
  await panel.press("Show 121 unchanged");
  await expect(panel.lines()).toHaveCount(25);
});

test("each kind of line has its section, and only the move is ticked in advance", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, ["ana", "ben.brown", "lena"], "course/team-1", "write");
  await give(sandbox, ["cy", "emre.eze"], "course/team-2", "write");
  await give(sandbox, ["ana", "ben.brown", "lena", "cy", "emre.eze"], "course/shared", "read");
  await give(sandbox, "tom", "course/shared", "admin");
  const rows = [
    "Name,Email,Team,Status",
    "Ana Lee,ana@example.com,team-1,Enrolled",
    "Cy Cole,cy@example.com,team-2,Enrolled",
    "Ben Brown,ben.brown@example.com,team-2,Enrolled",
    "Emre Eze,emre.eze@example.com,team-2,Dropped",
    "Gus Gupta,gus.gupta@example.com,team-4,Enrolled",
    "Hana Ito,hana.ito@exmaple.com,team-6,Enrolled",
  ];
  await panel.upload("Choose a file", "week-2.csv", rows.join("\n"));
  await panel.review("", "course/{team}, course/shared", "Write");
  await panel.field("Permission on course/shared").selectOption("Read");
  await expect(panel.button("Invite 2, give access to 1")).toBeVisible();
  await expect(panel.main).not.toContainText(/moved|Lena/);
  await panel.audit("review-adding");
  await panel.match();
  await expect(panel.button("Invite 2, move 1")).toBeVisible();
  await expect(panel.lines("Status: Dropped")).toHaveText([/Emre.*shared Read, team-2 Write/]);
  await expect(panel.lines("match no address")).toHaveText([/Lena/, /Tom.*Admin/]);
  await panel.checkbox("Emre").check();
  await expect(panel.button("Invite 2, move 1, remove 1")).toBeVisible();
  await panel.audit("review-second-week");
  await panel.send();
  await expect(panel.rows("Changes")).toHaveCount(3);
  await panel.audit("review-confirm");
});

test("a student who accepted under another address keeps their access", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "course/team-1, course/team-2", "Write");
  await panel.finished("4 sent");
  await accept(sandbox, "course", "ben");
  await give(sandbox, "alee", "course/team-1", "write");
  await panel.go("Invite");
  await panel.review(
    ["name,email", '"Lee, Ana",ana@example.com', "Ben,ben@example.com"],
    "course/team-1, course/team-2",
  );
  await panel.match();
  await expect(panel.lines("matches no address")).toHaveText([/Alee/]);
  await expect(panel.button("Nothing to send")).toBeVisible();
});

test("a row that says no, or is filtered out, takes nothing away by itself", async ({ panel, sandbox }) => {
  await give(sandbox, ["ana", "ben", "cy"], "acme/web", "write");
  const rows = [
    "ana@example.com,yes,Blue",
    "ben@example.com,no,Blue",
    "cy@example.com,yes,Red",
    "dee@example.com,yes,Blue",
  ];
  await panel.fill(["Email,Invite?,Section", ...rows], "acme/web", "Write");
  await panel.press("Filter");
  await panel.field("Filter the rows by").selectOption("Section");
  await panel.field("Red (1)").uncheck();
  await panel.review();
  await panel.match();
  await expect(panel.checkbox("ben@example.com")).not.toBeChecked();
  await expect(panel.line(/cy/i)).toHaveCount(0);
  await panel.press("Invite 1");
  await panel.finished("1 sent");
  expect(Object.keys(await grants(sandbox, "acme/web"))).toEqual(emails("ana", "ben", "cy"));
});

test("a mover who is unticked keeps the old repository, after a reload too", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  teams.set("p0@example.com", 2).set("p1@example.com", 2).delete("p9@example.com");
  await panel.review(roster(teams), "course/{team}", "Write");
  await panel.match();
  await panel.checkbox("P9").check();
  await panel.checkbox("p0@example.com").uncheck();
  await expect(panel.checkbox("Move 2")).toBeChecked({ indeterminate: true });
  await expect(panel.button("Move 1, remove 1")).toBeVisible();
  await panel.page.reload();
  await panel.reviewed();
  await expect(panel.button("Give access to 1")).toBeVisible();
  await panel.match();
  await panel.press("Move 1");
  await panel.confirm("Remove access");
  await panel.finished("1 given access, 1 removed");
  await panel.announces("P1 no longer has", "course/team-1");
  await expect(panel.main).not.toContainText("Something remains");
  expect(Object.keys(await grants(sandbox, "course/team-1"))).toEqual(emails("p0", "p2", "p3"));
});

test("a tick ends when the comparison changes its line", async ({ panel, sandbox }) => {
  await give(sandbox, ["ana", "ben", "cy", "dee"], "acme/web", "read");
  await panel.review(emails("ana", "ben"), "acme/web", "Read");
  await panel.match();
  await panel.checkbox("2 accounts").check();
  await give(sandbox, "cy", "acme/web", "write");
  await panel.press("Compare again");
  await expect(panel.line("Cy")).toContainText("web Write");
  await expect(panel.checkbox("Cy")).not.toBeChecked();
  await expect(panel.button("Remove 1")).toBeVisible();
});

test("a second question comes when more than a quarter get less", async ({ panel, sandbox }) => {
  await give(sandbox, ["ana", "ben", "cy"], "acme/web", "write");
  await panel.review(emails("ana", "dee"), "acme/web", "Read");
  await panel.match();
  await panel.checkbox("ana@example.com").check();
  await panel.checkbox("Cy").check();
  await panel.press("Invite 1, lower 1, remove 1");
  await panel.confirm("Remove access");
  await expect(panel.dialog).toContainText(/\b2 of\D+3 people/);
  await panel.confirm("Cancel");
  expect(await writes(sandbox)).toEqual([]);
  await panel.send();
  await panel.confirm("Remove access");
  await panel.confirm(/whole list/);
  await panel.finished("1 sent, 1 changed, 1 removed");
  expect(await grants(sandbox, "acme/web")).toEqual({
    "ana@example.com": "read",
    "ben@example.com": "write",
  });
});

test("someone whose new repository is refused keeps the old one", async ({ panel, sandbox }) => {
  const teams = await firstWeek(sandbox);
  await panel.review(roster(teams.set("p0@example.com", 2)), "course/{team}", "Write");
  await sandbox.faults({ matching: "PUT", status: 400 });
  await panel.match();
  await panel.send();
  await panel.confirm("Remove access");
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
  for (const email of emails("p0", "p35")) teams.delete(email);
  await sandbox.faults({ matching: "team-9/permissions-config", status: 500 });
  await panel.review(roster(teams), "course/{team}", "Write");
  await panel.match();
  await panel.notes("nothing can be taken away");
  await expect(panel.lines()).toHaveCount(0);
  await sandbox.faults();
  await panel.press("Check again");
  await expect(panel.lines("match no address")).toHaveCount(2);
});

test("a leaver's open invitation is named, with where to revoke it", async ({ panel }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await panel.go("Invite");
  await panel.review(emails("ana", "cy"), "acme/web");
  await panel.match();
  const link = panel.line("ben@example.com").getByRole("link");
  await expect(link).toHaveAttribute("href", "https://bitbucket.org/acme/web/admin/permissions");
});
