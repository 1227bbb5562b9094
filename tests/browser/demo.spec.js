// The demo's first page, against a sandbox whose invitees accept by themselves.
import { expect, test } from "./support/fixtures.js";

test.use({ config: { sandbox: true }, demo: true, oauth: true });

test.beforeEach(async ({ panel }) => {
  await panel.open();
  await expect(panel.page.getByRole("banner")).toContainText(/Sandbox.*no mail.*Roger/);
});

test("two presses send an invitation, and its page turns to Joined by itself", async ({ panel, sandbox }) => {
  await panel.audit("demo");
  await panel.page.setViewportSize({ width: 1280, height: 800 });
  await panel.press("Invite Dana");
  await panel.forecasts("Dana Kim", "Write", "acme/api");
  await expect(panel.button("Send invitation")).toBeInViewport({ ratio: 1 });
  await panel.audit("form");
  await panel.press("Send invitation");
  await panel.showsInvitation("Dana Kim");
  await expect(panel.page.getByRole("link", { name: "History" })).toHaveAttribute("aria-current", "page");
  await panel.showsInvitation("Dana Kim", "Joined");
  await panel.says(/Has Write on acme\/api.*First seen/);
  await panel.audit("invitation-joined");
  expect(await sandbox.invitations()).toEqual(["dana@example.com acme/api write"]);
  await panel.page.reload();
  await panel.showsInvitation("Dana Kim", "Joined");
});

test("the roster is one press away, and so is its second week", async ({ panel, sandbox }) => {
  await panel.press("Load the roster");
  await panel.counted(22, 2);
  const use = (column) => panel.field(`Use ${column} as`).locator(":checked");
  await expect(use("team")).toHaveText("Names the repository");
  await panel.field("Repositories").fill("course/hw1-{studentid}");
  await expect(use("team")).toHaveText("Not used");
  await expect(use("Student ID")).toHaveText("Names the repository");
  await panel.press("Filter");
  await panel.field("Filter the rows by").selectOption("team");
  await panel.field("team-2 (4)").uncheck();
  await panel.audit("list-roster");
  await panel.field("team-2 (4)").check();
  await panel.sendBatch("", "course/{team}");
  await panel.finished("22 sent");
  expect(await sandbox.mail()).toHaveLength(22);
  await panel.link("Sandbox: no mail is sent").click();
  await panel.press("Load its second week");
  await panel.counted(23, 3);
});

test("signing in can be tried too", async ({ panel, expectedErrors }) => {
  expectedErrors.push(/favicon/);
  await panel.press(/^Try signing in/);
  await panel.press("Sign in with Bitbucket");
  await panel.press("Grant");
  await expect(panel.heading("Invite people")).toBeVisible();
});

test("it leaves no history for the real panel on the same origin", async ({ panel }) => {
  await panel.press("Invite Dana");
  await panel.press("Send invitation");
  await panel.showsInvitation("Dana Kim");
  await panel.go("History");
  await panel.page.route("**/config.json", (route) => route.fulfill({ json: {} }));
  await panel.page.reload();
  await panel.tells(/Nothing.*sent/);
  await expect(panel.rows("Batches")).toHaveCount(0);
  await panel.open("#/demo");
  await expect(panel.heading("Connect to Bitbucket")).toBeVisible();
});
