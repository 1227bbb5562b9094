// Pickers, groups and members. Every look-up has a twin that fails, and sending still works.
import { expect, people, test } from "./support/fixtures.js";

const options = (panel) => panel.page.getByRole("listbox").getByRole("option");
const grants = async (sandbox) => (await sandbox.world()).acme.repositories.api.grants;

test.beforeEach(({ panel }) => panel.connect());

test("the picker searches 5,000 repositories with few requests, and follows pages", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ add_repositories: { workspace: "big", count: 5000 } });
  const field = panel.field("Repositories");
  await field.click();
  await expect(options(panel)).toContainText(["acme/", "big/", "orbit/", "roger/"]);
  await field.pressSequentially("acme/web, big/repo-49");
  await expect(options(panel).first()).toContainText("big/repo-4900");
  await expect(options(panel)).toHaveCount(21);
  await panel.audit("picker");
  await field.press("ArrowUp");
  await field.press("Enter");
  await expect(options(panel)).toHaveCount(41);
  await field.press("Enter");
  await expect(field).toHaveValue("acme/web, big/repo-4920");
  await expect(field).toHaveAttribute("aria-expanded", "false");
  const searches = (await sandbox.requests("GET /2.0/repositories/big")).map((request) => request.query);
  expect(searches.at(-1)).toEqual({ role: "admin", pagelen: "20", q: 'name ~ "repo-49"', ctx: "2" });
  expect(searches.length).toBeLessThan(5);
});

test("the picker offers only what the user administers, from every page of workspaces", async ({
  panel,
  sandbox,
}) => {
  for (let n = 0; n < 100; n++) await sandbox.change({ add_repositories: { workspace: `w${n}`, count: 0 } });
  await panel.field("Repositories").fill("w99");
  await expect(options(panel)).toContainText(["w99/"]);
  await panel.field("Repositories").fill("acme/");
  await expect(options(panel)).toHaveText([/acme\/api/, /acme\/docs\s+public/, /acme\/mobile/, /acme\/web/]);
  await options(panel).last().click();
  await expect(panel.field("Repositories")).toHaveValue("acme/web");
});

test("when every look-up fails, each says so and sending works", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "GET", status: 500, body: "Down" });
  await panel.field("Repositories").fill("acme/a");
  await panel.says(/Suggestions are not available.*Down/);
  await panel.press("Add a group");
  await panel.field("Workspace").fill("acme");
  await panel.field("Workspace").press("Enter");
  await panel.says("Could not load the groups");
  await panel.audit("form-lookups-failed");
  await panel.review(["maria@example.com", "ana@example.com"], "acme/api");
  await panel.says(/Could not check acme\/api/);
  await panel.notes(/Could not[^.]*member/);
  await panel.audit("review-lookups-failed");
  await panel.press("Invite 2");
  await panel.finished("2 sent");
});

test("the groups are those of the workspace in the form, and a chosen one stays in reach", async ({
  panel,
}) => {
  await panel.fill("ana@example.com", "orbit/app");
  await panel.press("Add a group");
  await panel.says(/no group for orbit.*admin.atlassian.com/);
  await expect(panel.field("Developers")).toBeHidden();
  await panel.fill("ana@example.com", "acme/api");
  await panel.field("Developers").check();
  await panel.fill("ana@example.com", "orbit/app");
  await panel.field("Developers in acme").click();
  await expect(panel.field("Developers in acme")).toBeHidden();
  await panel.useOrganisation();
  await panel.says(/groups of orbit.*admin\.atlassian\.com/);
});

test("where a workspace is administered is remembered for that workspace alone", async ({
  panel,
  newTab,
}) => {
  await panel.fill(people(2), "orbit/app");
  await panel.useOrganisation();
  await panel.audit("form-route");
  const other = await newTab();
  await other.connect();
  await other.review(people(2), "acme/api, orbit/app");
  await expect(other.lines().first()).toContainText("acme/api Read, orbit/app Read");
  await other.notes("2 people", "invited", "organisation");
});

test("with OAuth alone members get a mail, and nobody takes a seat", async ({ panel, sandbox }) => {
  await panel.disconnect();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await panel.review(["maria@example.com", "new@example.com"], "acme/api", "Write");
  await panel.says("Members get a mail too");
  await expect(panel.button("Invite 2")).toBeVisible();
  await panel.useOrganisation();
  await expect(panel.problem("acme needs an API token").getByRole("link")).toHaveAttribute(
    "href",
    "#/connect",
  );
  await panel.press("Nothing to send");
  await panel.refuses("API token");
  expect(await sandbox.requests("POST")).toEqual([]);
});

test("a group shows what it gives access to, and goes through the same batch", async ({ panel, sandbox }) => {
  await panel.press("Add a group");
  await panel.says("write on acme/api");
  await panel.says("write on acme/web");
  await panel.field("Developers").check();
  await panel.audit("form-groups");
  await panel.review("ana@example.com", "acme/mobile");
  await panel.says(/group acme\/developers.*write on acme\/api/);
  await panel.press("Invite 1");
  await panel.finished("2 sent");
  expect((await sandbox.world()).acme.pending["ana@example.com"].groups).toEqual(["developers"]);
});

test("a group whose access cannot be read says so, and a refused invitation fails", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults(
    { matching: "group-privileges", status: 403 },
    { matching: "PUT", status: 403, body: "No" },
  );
  await panel.press("Add a group");
  await panel.field("Guests").check();
  await panel.review("ana@example.com", "");
  await panel.says(/this group[^.]*not be read/);
  await panel.press("Invite 1");
  await panel.finished("1 failed");
});

test("members are granted directly, and nobody is lowered", async ({ panel, sandbox }) => {
  await panel.review(
    ["Maria@example.com", "noor@example.com", "otto@example.com", "new@example.com"],
    "acme/api",
    "Write",
  );
  await panel.press("Show 1 unchanged");
  await expect(panel.lines()).toHaveText([/new@/, /Write \(now Read\)/, /otto@/, /Already has Admin/]);
  await panel.audit("review-members");
  await panel.checkbox("directly").uncheck();
  await expect(panel.button("Invite 3")).toBeVisible();
  await panel.checkbox("directly").check();

  // Between the review and the sending, someone makes Otto an admin.
  await sandbox.change({
    grant: { workspace: "acme", repository: "api", emails: ["otto@example.com"], permission: "admin" },
  });
  await panel.press("Invite 1, give access to 2");
  await panel.finished("1 sent, 1 given access, 1 already has access");
  expect(await grants(sandbox)).toEqual({
    "maria@example.com": "write",
    "noor@example.com": "admin",
    "otto@example.com": "admin",
  });
  expect(await sandbox.invitations()).toEqual(["new@example.com acme/api write"]);
});

test("members are looked up 90 at a time, against every page of grants", async ({ panel, sandbox }) => {
  await sandbox.change({
    grant: { workspace: "acme", repository: "api", emails: people(200), permission: "admin" },
  });
  await panel.review(people(200), "acme/api");
  await expect(panel.button("Nothing to send")).toBeVisible();
  expect((await sandbox.requests("/members")).map((request) => request.query.q.split(",").length)).toEqual([
    90, 90, 20,
  ]);
  expect(await sandbox.requests("/permissions-config")).toHaveLength(3);
});

test("long addresses are looked up in requests that Bitbucket takes", async ({ panel, sandbox }) => {
  const members = people(195, "a-rather-long-name-of-");
  await sandbox.change({
    grant: { workspace: "acme", repository: "api", emails: members, permission: "read" },
  });
  await panel.review(members, "acme/api");
  await expect(panel.button("Nothing to send")).toBeVisible();
  const lengths = (await sandbox.requests("/members")).map((request) => request.line_length);
  expect(Math.max(...lengths)).toBeLessThan(3500);
});

test("where the current permission cannot be read, nothing is granted", async ({ panel, sandbox }) => {
  const before = await grants(sandbox);
  await panel.review(["maria@example.com", "otto@example.com"], "acme/api", "Write");
  await sandbox.faults({ matching: "GET /2.0/repositories/acme/api/permissions", status: 403 });
  await panel.press("Give access to 2");
  await panel.finished("2 failed");
  // A new connection remembers no look-up.
  await panel.disconnect();
  await panel.connect();
  await panel.review(["maria@example.com", "otto@example.com"], "acme/api");
  await expect(panel.lines("could not be checked")).toHaveCount(2);
  await expect(panel.button("Nothing to send")).toBeVisible();
  await panel.checkbox("could not be checked").check();
  await expect(panel.button("Invite 2")).toBeVisible();
  expect(await grants(sandbox)).toEqual(before);
});
