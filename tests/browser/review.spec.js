import { expect, people, test } from "./support/fixtures.js";

test.beforeEach(({ panel }) => panel.connect());

test("rows are corrected, included, decided and removed in place, and only then sent", async ({
  panel,
  sandbox,
}) => {
  const list = [
    "email,permission,status",
    "ana@example.com,read,",
    "ANA@example.com,write,",
    "ben@exampel.com,,",
    "cy@example,,",
    "bot@example.com,,Bot",
    "old@example.com,,Suspended",
    "dee@example.com,admin,",
  ];
  await panel.review(list, "acme/api");
  for (const title of [/1 person.*Read and Write/, /exampel\.com.*typo/, /Admin.*1 person/]) {
    await expect(panel.problem(title)).toBeVisible();
  }
  await expect(panel.lines("left out:")).toHaveText([
    /bot@.*Line 6/,
    /old@.*Line 7/,
    /cy@example.*Line 5.*no ending/,
  ]);
  await panel.page.getByText("1 duplicate merged").click();
  await panel.audit("review");
  await panel.send();
  await panel.refuses(/permission.*1 change/);
  await panel.edit("ana@example.com", { "acme/api": "Write" });

  await expect(panel.line("ben@")).toContainText("did you mean example.com?");
  await panel.press("Edit ben@exampel.com");
  await panel.field("Corrected address").fill("ben@");
  await panel.press("Save");
  await panel.says("Not saved");
  await panel.audit("review-editing");
  await panel.field("Corrected address").fill("ben@example.com");
  await panel.press("Save");
  await expect(panel.button("Edit ben@example.com")).toBeFocused();
  await panel.press("Correct cy@example");
  await panel.field("Corrected address").fill("cy@example.com");
  await panel.press("Save");
  await panel.press("Include old@example.com");
  await panel.checkbox("dee@example.com").uncheck();
  await expect(panel.checkbox("dee@example.com")).toBeFocused();
  expect(await sandbox.invitations()).toEqual([]);

  await panel.reviewed();
  await panel.button("Invite 4").dblclick();
  await panel.finished("4 sent");
  expect((await sandbox.invitations()).sort()).toEqual(
    ["ana write", "ben read", "cy read", "old read"].map((row) => row.replace(" ", "@example.com acme/api ")),
  );
  await panel.go("Invite");
  await panel.says(/1 left out.*bot@example.com/);
});

test("running the same list again sends only what is new, unless asked", async ({ panel, sandbox }) => {
  await panel.sendBatch(people(2), "acme/api, acme/web", "Admin");
  await panel.confirm("Send with admin access");
  await panel.finished("4 sent");
  await panel.go("Invite");
  await panel.review(people(3), "acme/api, acme/web", "Write");
  await expect(panel.lines("left out")).toHaveText([/p0@.*In history/, /p1@.*In history/]);
  await panel.audit("review-repeats");
  await panel.field("Include those already sent").check();
  await expect(panel.button("Invite 3")).toBeVisible();
  await panel.field("Include those already sent").uncheck();
  await panel.press("Invite 1");
  await panel.finished("2 sent");
  expect(await sandbox.invitations()).toHaveLength(6);
});

test("an address of 254 characters overflows nothing", async ({ panel }) => {
  const longest = `${"z".repeat(64)}@${"b".repeat(63)}.${"c".repeat(63)}.${"d".repeat(57)}.com`;
  expect(longest).toHaveLength(254);
  await panel.review([longest, `x${longest}`], `acme/api acme/${"r".repeat(62)}`);
  await panel.audit("long-review");
  await panel.press("Send anyway");
  await panel.send();
  await panel.finished("1 sent, 1 failed");
  await panel.audit("long-batch");
  await panel.row("Results", "Sent").getByRole("link").click();
  await panel.says("Account ID");
  await panel.audit("long-detail");
  await panel.more("Delete from history");
  await panel.audit("long-dialog");
});

test.describe("with allowed domains", () => {
  test.use({ config: { allowed_domains: ["Example.com"] } });

  test("outsiders are warned of, and look-alikes left out until the admin insists", async ({ panel }) => {
    await panel.review(
      ["ana@example.com", "ben@example.org", "аna@example.com", "cy@example.com"],
      "acme/api",
    );

    await expect(panel.lines()).toHaveText([
      /ana@/,
      /ben@.*Outside the allowed domains/,
      /cy@/,
      /Look-alike.*U\+0430/,
    ]);
    await expect(panel.button("Invite 3")).toBeVisible();
    await panel.problem("look-alike").getByRole("button", { name: "Send anyway" }).click();
    await expect(panel.button("Invite 4")).toBeVisible();
  });
});

test("the form and the review say what newcomers cost", async ({ panel, sandbox }) => {
  const members = (await sandbox.world()).acme.members.length;
  await panel.fill("ana@example.com", "acme/api");
  await panel.forecasts("new to acme", "seat", "default group");
  await panel.audit("form-cost");
  await panel.review([...people(8), "maria@example.com"], "acme/api acme/web");
  await panel.says(`8 people are new to acme, which has ${members} members`);
  await expect(panel.main).not.toContainText(/an hour|read-only/);
  await panel.link("Back to the form").click();
  await panel.review(people(3), "course/shared");
  await panel.notes("course", "5 members", "read-only");
  await panel.link("Back to the form").click();
  await panel.review(people(1001), "acme/api");
  await panel.says(/1,000 invitations an hour/);
});

test("the review finds that a workspace is administered at admin.atlassian.com before anything is sent", async ({
  panel,
  sandbox,
}) => {
  await panel.review(["ana@example.com", "ben@example.com"], "orbit/app");
  await expect(panel.problem(/orbit.*admin\.atlassian\.com/)).toBeVisible();
  await expect(panel.button("Check again")).toBeHidden();
  await panel.audit("review-managed");
  await panel.press("Invite through the organisation");
  await expect(panel.field("Organisation ID")).toBeVisible();
  expect(await sandbox.invitations()).toEqual([]);
});
