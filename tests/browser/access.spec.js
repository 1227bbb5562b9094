// Seeing who has what, and giving access by name.
import { addToGroup, give, openAccess, openPerson } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { emails, grants } from "./support/history.js";
import { SHUT_OUT } from "./support/phrases.js";

const SOURCES = "Sources of access";
const exported = async (panel) => `${await panel.download("Export CSV")}`.trim().split("\r\n").slice(1);

test("a new browser lists people and repositories, and each has a page of sources", async ({
  panel,
  sandbox,
}) => {
  await addToGroup(sandbox, "developers", "maria");
  await sandbox.change({
    grant_on_project: { workspace: "acme", key: "PLAT", users: { "maria@example.com": "create-repo" } },
  });
  await panel.connect({ keep: true });
  await openAccess(panel);
  await expect(panel.row("People", "Maria")).toContainText(/Developers.*Write on all 4/);
  await expect(panel.row("People", "Rita")).toContainText(/Admin.*project Platform/);
  await expect(panel.row("People", "Roger")).toContainText(/You.*workspace admin/);
  await expect(panel.row("People", "Otto")).toContainText("Nothing");
  expect(await sandbox.requests("acme/api")).toEqual([]);
  await panel.audit("access-people");
  await panel.field("Permission").selectOption("No access");
  await expect(panel.rows("People")).toHaveText([/Otto/]);
  await panel.field("Permission").selectOption("Any permission");

  await panel.link("Maria").click();
  const sources = [/Direct.*api.*Read/, /Developers.*api and web.*Write/, /Platform.*2 more.*Create/];
  await expect(panel.rows(SOURCES)).toHaveText(sources);
  await panel.page.reload();
  await expect(panel.rows(SOURCES)).toHaveText(sources);
  await panel.audit("access-person");

  await panel.link("Access to acme").click();
  await panel.go("Repositories");
  await panel.page.reload();
  await expect(panel.row("Repositories", "docs")).toContainText("Public");
  await panel.audit("access-repositories");
  await panel.field("Search").fill("api");
  await expect(panel.rows("Repositories")).toHaveCount(1);
  await panel.link("api").click();
  await panel.page.reload();
  await expect(panel.row(SOURCES, "Noor")).toContainText(/Direct.*Admin/);
  await expect(panel.row(SOURCES, "Rita")).toContainText(/Platform.*Admin/);
  await expect(panel.row(SOURCES, "The group Developers")).toContainText("Maria");
  await expect(panel.row(SOURCES, "Sam")).toContainText("workspace admin");
  await panel.audit("access-repository");
  expect((await exported(panel)).every((line) => line.includes('"acme/api"'))).toBe(true);
});

test("a whole address finds only its own person, and a part finds those that we know", async ({
  panel,
  sandbox,
}) => {
  await give(sandbox, "joann", "acme/api", "write");
  await panel.connect();
  await panel.sendBatch(emails("maria", "otto"), "acme/web", "Write");
  await panel.finished("2 given access");
  await openAccess(panel);
  await panel.field("Search").fill("@example.com");
  await expect(panel.rows("People")).toHaveText([/maria@/, /otto@/]);
  await panel.field("Search").fill("ann@example.com");
  await panel.tells("Nobody", "ann@example.com");
  await panel.field("Search").fill("JoAnn@example.com");
  await expect(panel.rows("People")).toHaveText([/Joann.*Write on api/]);
});

test("an access review is two clicks, and each line has its sources", async ({ panel, sandbox }) => {
  await addToGroup(sandbox, "developers", "maria");
  await panel.connect();
  await panel.go("Access");
  const lines = await exported(panel);
  expect(lines.filter((line) => !line.includes('"complete"'))).toEqual([]);
  expect(lines.filter((line) => /^"(Maria|Rita)".*"acme\/api"/.test(line))).toEqual([
    expect.stringMatching(/"write",".+Z","complete","direct \(read\); group Developers \(write\)"$/),
    expect.stringMatching(/"admin",".+Z","complete","project Platform \(admin\)"$/),
  ]);
});

test("the export says so if the reading was stopped", async ({ panel, sandbox }) => {
  await sandbox.change({ add_repositories: { workspace: "big", count: 100 } });
  await panel.connect();
  await openAccess(panel, { workspace: "big" });
  expect(await exported(panel)).toHaveLength(300);

  await sandbox.faults({ matching: "big/permissions/repositories", hold: true, after: 1 });
  await panel.press("Read again");
  await panel.says("100 permissions so far");
  await expect(panel.rows("People")).toHaveCount(3);
  await panel.press("Stop");
  await panel.says("Not everything could be read");
  await panel.audit("access-stopped");
  const partial = await exported(panel);
  expect(partial).toHaveLength(100);
  expect(partial.every((line) => line.includes('"partial: '))).toBe(true);
});

test("people who are removed between two pages hide nobody else", async ({ panel, sandbox }) => {
  const everyone = people(150);
  await sandbox.change({
    grant: { workspace: "course", repository: "shared", emails: everyone, permission: "read" },
  });
  await sandbox.faults({ matching: "course/permissions/repositories", hold: true, times: 1 });
  await panel.connect();
  await panel.open("#/access/course");
  await expect.poll(() => sandbox.requests("course/permissions/repositories")).toHaveLength(1);
  await sandbox.change({ remove_members: { workspace: "course", emails: everyone.slice(0, 3) } });
  // Direct access would make up for what the list misses.
  await sandbox.faults({ matching: "permissions-config/users", status: 500 });
  await sandbox.release();
  const lines = await exported(panel);
  expect(lines.filter((line) => /^"P\d+".*"course\/shared","read"/.test(line))).toHaveLength(147);
  expect(lines.filter((line) => /^"P\d+"/.test(line))).toHaveLength(147);
});

test("without the project scopes, projects are unknown and nothing is called complete", async ({ panel }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await openAccess(panel);
  await panel.notes("projects", "read:project:bitbucket");
  await expect(panel.row("People", "Otto")).toContainText("Unknown");
  expect((await exported(panel)).every((line) => line.includes('"partial: '))).toBe(true);
  await panel.link("Otto").click();
  await panel.tells("Nothing was found");
  await expect(panel.main).not.toContainText(SHUT_OUT);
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
  await panel.link("Maria").click();
  await panel.press("Remove all access");
  await panel.confirm("Remove access");
  await panel.finished("1 removed");
  await panel.says("This is not everything");
  await expect(panel.main).not.toContainText(SHUT_OUT);
  expect(await grants(sandbox, "acme/api")).toEqual({ "noor@example.com": "admin" });
});

test("a member is given a repository and a group by name, with no mail", async ({ panel, sandbox }) => {
  await sandbox.change({ add_group: { workspace: "acme", slug: "r&d", access: { mobile: "read" } } });
  await panel.connect();
  await openAccess(panel);
  await panel.link("Otto").click();
  await panel.press("Add access");
  await panel.confirm("Give access");
  await panel.refuses("Tick");
  await panel.checkbox(/r&d/i).check();
  await panel.field("Search").fill("web");
  await panel.field("web").check();
  await panel.choose("Write");
  await panel.audit("access-add");
  await panel.confirm("Give access");
  await panel.finished("2 given access");
  expect((await sandbox.world()).acme.groups["r&d"].members).toEqual(emails("otto"));

  await panel.open("#/access/acme/repositories/web");
  await panel.press("Add people");
  await expect(panel.row("Choices", "Otto")).toContainText("Write");
  await expect(panel.row("Choices", "Roger")).toHaveCount(0);
  await panel.checkbox("Maria").check();
  await panel.checkbox("Noor").check();
  await panel.confirm("Give access");
  await panel.finished("2 given access");
  expect(await grants(sandbox, "acme/web")).toEqual({
    "maria@example.com": "read",
    "noor@example.com": "read",
    "otto@example.com": "write",
  });
  expect(await sandbox.mail()).toEqual([]);

  await openPerson(panel, "otto");
  await expect(panel.main.getByRole("listitem")).toHaveText([/Roger gave Write on acme\/web/, /r&d/]);
});

test("a credential that cannot give access says so, and the invitation is offered", async ({ panel }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await expect(panel.heading("Invite people")).toBeVisible();
  await openPerson(panel, "otto");
  await panel.press("Add access");
  await panel.field("web").check();
  await expect(panel.dialog).toContainText("write:permission:bitbucket");
  await expect(panel.button("Give access")).toBeHidden();
  await panel.press("Invite by email");
  await expect(panel.field("Email addresses")).toHaveValue("otto@example.com");
  await expect(panel.field("Repositories")).toHaveValue("acme/web");
});

test("a list that names a group adds its members, and mails the others", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.fill(emails("otto", "ana"), "");
  await panel.press("Add a group");
  await panel.field("Developers").check();
  await panel.sendBatch();
  await panel.finished("1 sent, 1 given access");
  expect((await sandbox.world()).acme.groups.developers.members).toEqual(emails("otto"));
  expect(await sandbox.mail()).toMatchObject([{ to: "ana@example.com" }]);
});
