// A long review: problems by cause, permissions by repository, and correcting what failed.
import { expect, test } from "./support/fixtures.js";

function roster(size, change = (row) => row) {
  const row = (_, n) => change({ email: `s${n}@example.com`, team: `repo-00${(n % 30) + 10}` }, n);
  const rows = Array.from({ length: size }, row).map(({ email, team }, n) => `Student ${n},${email},${team}`);
  return ["Name,Email,Team", ...rows].join("\n");
}

test.beforeEach(({ panel }) => panel.connect());

test("three typos and a wrong repository among 300 people take four clicks at most", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ add_repositories: { workspace: "big", count: 40 } });
  const typos = { 40: "ana@gmial.com", 140: "ben@hotmial.com", 240: "cy@exampel.com" };
  const list = roster(300, (row, n) => ({
    email: typos[n] ?? row.email,
    team: n % 75 === 74 ? "repo-0777" : row.team,
  }));
  await panel.upload("Choose a file", "class.csv", list);
  await panel.review("", "big/{Team}, acme/web", "Write");
  await panel.says("big/repo-0777 not found, 4 people");
  await expect(panel.button("Invite 300")).toBeInViewport();
  await panel.audit("review-problems");

  await panel.page.evaluate(() => {
    window.clicks = 0;
    addEventListener("pointerdown", () => window.clicks++);
  });
  for (const address of ["ana@gmail.com", "ben@hotmail.com", "cy@example.com"])
    await panel.press(`Use ${address}`);
  await panel.problem("not found").getByRole("button", { name: "Use another repository" }).click();
  await expect(panel.field("Repository to use instead")).toBeFocused();
  await panel.page.keyboard.press("Control+A");
  await panel.page.keyboard.type("big/repo-0017\n");
  await panel.reviewed();
  await expect(panel.problem(/typo|not found/)).toBeHidden();
  expect(await panel.page.evaluate(() => window.clicks)).toBeLessThanOrEqual(4);

  await panel.field("Search").fill("student 240");
  await expect(panel.lines()).toHaveText([/Student 240\s*cy@example.com.*big\/repo-0010.*acme\/web/]);
  await panel.page.setViewportSize({ width: 360, height: 640 });
  await panel.field("Search").scrollIntoViewIfNeeded();
  await expect(panel.button("Invite 300")).toBeInViewport({ ratio: 1 });
});

test("the form names a permission that was raised in the review", async ({ panel }) => {
  await panel.review(["ana@example.com", "ben@example.com"], "acme/api acme/web", "Read");
  await panel.field("Permission on acme/web").selectOption("Write");
  await expect(panel.line("ana@")).toContainText("api Read, web Write");
  await panel.link("Back to the form").click();
  await panel.field("Email addresses").fill("cy@example.com");
  await panel.says(/review[^.]*acme\/web gets Write/);
});

test("a batch's page lists whom its list left behind", async ({ panel }) => {
  await panel.sendBatch(["ana@example.com", "ben@example.com", "cy@example"], "acme/api");
  await panel.finished("2 sent");
  await panel.page.getByText("1 left out").click();
  await panel.says("cy@example: not a valid address");
});

test("teams get Write and the shared repository Read in one batch", async ({ panel, sandbox }) => {
  const list = [
    "Name,Email,Team",
    "Ana,ana@example.com,api",
    "Ben,ben@example.com,mobile",
    "Cy,cy@example.com,",
  ];
  await panel.review(list, "acme/{Team} acme/web", "Write");
  await panel.field("Permission on acme/web").selectOption("Read");
  await panel.press("Invite to the others only");

  await panel.reviewed();
  await panel.press("Invite 3");
  await panel.finished("5 sent");
  expect((await sandbox.invitations()).sort()).toEqual([
    "ana@example.com acme/api write",
    "ana@example.com acme/web read",
    "ben@example.com acme/mobile write",
    "ben@example.com acme/web read",
    "cy@example.com acme/web read",
  ]);
});

test("a repository cell overrides the form aloud, and the form's can be added for everyone", async ({
  panel,
}) => {
  await panel.review(
    ["email,repository,permission", "ana@example.com,acme/api,write", "ben@example.com,,"],
    "acme/web",
  );
  await expect(panel.problem(/overrides.*1 person/)).toContainText(/not invited.*acme\/web/);
  await panel.press("Give them the form's repositories too");
  await expect(panel.line("ana@")).toContainText("api Write, web Read");
  await panel.press(/^Undo/);
  await expect(panel.button("Invite 2")).toBeVisible();
});

test("one action includes all who are held for one reason, and unused addresses are listed", async ({
  panel,
}) => {
  const rows = ["a,Suspended", "b,Bot", "c,Suspended", "d,Active"].map((row) =>
    row.replace(",", "@example.com,boss@example.com,"),
  );
  await panel.review(["Email,Manager,Status", ...rows], "acme/api");
  await expect(panel.lines("Suspended")).toHaveCount(2);
  await panel.press("Include all 2");
  await expect(panel.lines("left out:")).toHaveText([/b@example.com/]);
  await expect(panel.button("Invite 3")).toBeVisible();
  await panel.page.getByText("1 address not used").click();
  await expect(panel.rows("Not used")).toHaveText([/boss@example.com.*Manager/]);
});

test("rows that would fail are left out unless the admin insists", async ({ panel, sandbox }) => {
  await panel.review("ana@example.com", "acme/docs acme/gone acme/api");
  await expect(panel.problem(/acme\/gone not found.*1 person/)).toBeVisible();
  await expect(panel.problem(/acme\/docs.*public/)).toBeVisible();
  await expect(panel.line("ana@").getByText("api Read", { exact: true })).toBeVisible();
  await panel.problem("not found").getByRole("button", { name: "Send anyway" }).click();
  await expect(panel.line("ana@")).toContainText(/gone Read, api Read.*Likely to fail/);
  await panel.press("Invite 1");
  await panel.finished("1 sent, 1 failed");
  expect((await sandbox.invitations()).join()).not.toContain("acme/docs");
});

test("a failed row is corrected and sent from the results", async ({ panel, sandbox }) => {
  await panel.sendBatch(["ana@example.com", "ben@example.invalid"], "acme/api", "Write");
  await panel.finished("1 sent, 1 failed");
  await panel.press("Correct and send");
  await panel.notes("ben@example.invalid", "acme/api", "not accept");
  await panel.correct("Edit ben@example.invalid", "ben@example.com");
  await panel.press("Invite 1");
  await panel.finished("1 sent");
  expect((await sandbox.invitations()).slice(2)).toEqual(["ben@example.com acme/api write"]);
});
