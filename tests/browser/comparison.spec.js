// Running a list again: what has changed, and what finding that out costs.
import { addToGroup, give, removeAll } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { accept, emails, grants } from "./support/history.js";

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

/** Gives each of `size` people a repository of their own, and returns the list that says so. */
async function oneEach(sandbox, size) {
  await sandbox.change({ add_repositories: { workspace: "big", count: size } });
  const slug = (number) => `repo-${`${number}`.padStart(4, "0")}`;
  for (let number = 0; number < size; number++)
    await give(sandbox, `p${number}`, `big/${slug(number)}`, "write");
  return ["email,own", ...people(size).map((email, number) => `${email},${slug(number)}`)];
}

test("an unchanged roster of 1,200 takes fewer than 100 requests, matched too", async ({
  panel,
  sandbox,
}) => {
  await panel.fill(await oneEach(sandbox, 1200), "big/{own}", "Write");
  const before = (await sandbox.requests()).length;
  await panel.review();
  await panel.announces(/^1,200 unchanged/);
  await panel.match();
  await expect(panel.main).not.toContainText(/not be read|not made/);
  expect((await sandbox.requests()).length - before).toBeLessThan(100);
  expect(await sandbox.requests("/repo-")).toEqual([]);
});

for (const status of [403, 504]) {
  test(`repositories are read one by one if the workspace's list answers ${status}`, async ({
    panel,
    sandbox,
  }) => {
    const list = await oneEach(sandbox, 8);
    await sandbox.faults({ matching: "big/permissions/repositories", status });
    await panel.review(list, "big/{own}", "Write");
    await panel.announces(/^8 unchanged/);
    await expect(panel.button("Check again")).toBeHidden();
    expect(await sandbox.requests("permissions-config")).toHaveLength(8);
  });
}

test("a workspace's list is not read if it has more pages than there are repositories", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ add_repositories: { workspace: "big", count: 600 } });
  const list = await oneEach(sandbox, 8);
  await panel.review(list, "big/{own}", "Write");
  await panel.announces(/^8 unchanged/);
  expect(await sandbox.requests("big/permissions/repositories")).toHaveLength(1);
});

test("members whom the hourly limit leaves unchecked are not mailed", async ({ panel, sandbox }) => {
  const list = await oneEach(sandbox, 8);
  await sandbox.faults(
    { matching: "big/permissions/repositories", status: 403 },
    { matching: "permissions-config", status: 429, after: 3 },
  );
  await panel.review([...list, "new@example.com,repo-0000"], "big/{own}", "Write");
  await expect(panel.lines("could not be checked")).toHaveCount(5);
  await panel.audit("review-unchecked");
  await panel.press("Invite 1");
  await panel.finished("1 sent");
});

test("someone whom a colleague has removed waits for a tick", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana", "ben");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben"), "acme/web");
  await panel.announces("2 unchanged");
  await sandbox.change({ remove_members: { workspace: "acme", emails: emails("ben") } });
  await panel.press("Compare again");
  await panel.announces(/(^|, )1 unchanged/);
  await expect(panel.line("ben@")).toContainText("a colleague");
  await expect(panel.button("Nothing to send")).toBeVisible();
  await panel.checkbox("ben@example.com").check();
  await panel.press("Invite 1");
  await panel.finished("1 sent");
});

test("an old comparison is made again before anything is sent", async ({ panel, sandbox }) => {
  await panel.review(emails("ana", "ben"), "acme/web", "Write");
  await give(sandbox, "ana", "acme/web", "admin");
  await panel.page.clock.setSystemTime(Date.now() + 360_000);
  await panel.press("Invite 2");
  await panel.refuses("review changed");
  await expect(panel.button("Invite 1")).toBeVisible();
  expect(await sandbox.invitations()).toEqual([]);
});

test("access through a group does not end an invitation", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/api", "Write");
  await panel.finished("2 sent");
  await addToGroup(sandbox, "developers", "ana");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben"), "acme/api");
  await sandbox.change({ remove_members: { workspace: "acme", emails: emails("ana") } });
  await panel.press("Compare again");
  await panel.reviewed();
  await panel.announces(/^2 unchanged/);
});

test("a group invitation that was cancelled on Bitbucket is not open", async ({ panel, sandbox }) => {
  const fill = async () => {
    await panel.go("Invite");
    await panel.press("Add a group");
    await panel.field("Guests").check();
    await panel.review(emails("ana", "ben"), "");
  };
  await fill();
  await panel.send();
  await panel.finished("2 sent");
  await sandbox.faults({ matching: "GET /1.0/users/acme/invitations", status: 200, body: "[]" });
  await fill();
  await panel.announces(/^2 new/);
});

test("a removed leaver is left out of the same list until ticked", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Write");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana", "ben");
  await removeAll(panel, "ben");
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben", "late"), "acme/web", "Write");
  await expect(panel.line("ben@")).toContainText(/Roger removed/);
  await expect(panel.button("Invite 1")).toBeVisible();
  await panel.checkbox("ben@example.com").check();
  await panel.press("Invite 1, give access to 1");
  await panel.finished("1 sent, 1 given access");
});

test("someone who joined with Read is raised when the list says Write", async ({ panel, sandbox }) => {
  await panel.sendBatch(emails("ana", "ben"), "acme/web", "Read");
  await panel.finished("2 sent");
  await accept(sandbox, "acme", "ana");
  await panel.go("Invite");
  await panel.review(emails("ana", "ben"), "acme/web", "Write");
  await panel.press("Give access to 1");
  await panel.finished("1 given access");
  expect(await grants(sandbox, "acme/web")).toEqual({ "ana@example.com": "write" });
});

test("a repository that was set to Read stays so for the next late joiner", async ({ panel, sandbox }) => {
  await panel.review(emails("ana", "ben"), "course/team-1, course/shared", "Write");
  await panel.field("Permission on course/shared").selectOption({ label: "Read" });
  await panel.send();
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
  await Promise.all(tabs.map((tab) => tab.button("Invite 6").dispatchEvent("click")));
  for (const tab of tabs) await tab.says("Finished");
  await expect.poll(async () => (await sandbox.mail()).length).toBe(6);
  expect(await sandbox.invitations()).toHaveLength(6);
});

test("a pattern that finds no repository is one problem, with the one that fits", async ({ panel }) => {
  const lines = people(30).map((email, index) => `${email},${index + 1}`);
  await panel.review(["email,Team", ...lines], "course/{team}", "Write");
  await expect(panel.problem("not found")).toHaveText([/30 repositories.*course\/\{team\}/]);
  await panel.press("Use course/team-{team}");
  await expect(panel.button("Invite 30")).toBeVisible();
});
