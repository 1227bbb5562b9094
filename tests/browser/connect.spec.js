import { expect, test } from "./support/fixtures.js";
import { NOTHING_SENT } from "./support/phrases.js";

test("says where credentials go, checks the form, and shows who is connected", async ({
  panel,
  relay,
  sandbox,
}) => {
  await panel.open();
  await panel.says("Set up once");
  await expect(panel.page.getByRole("navigation")).toBeHidden();
  await panel.says(/Account: Read.*Repositories: Read and Admin.*Account: Write/);
  await panel.audit("first-visit");
  await panel.openTokenForm();
  await panel.tells("credentials", new RegExp(`${relay.url}.*${sandbox.url}`));
  await panel.says(/read:repository:bitbucket.*read:permission:bitbucket/);
  await expect(panel.page.getByText("Sandbox: no mail is sent")).toBeHidden();
  await panel.audit("connect");
  await panel.signIn({ token: "" });
  await expect(panel.page.getByRole("alert")).toBeFocused();
  await panel.link("Enter the token.").click();
  await expect(panel.field("API token")).toBeFocused();
  await panel.audit("connect-problem");

  await panel.signIn();
  await expect(panel.page.getByRole("banner")).toContainText("Connected as Roger");
  const [{ headers }] = await sandbox.requests("/2.0/user");
  expect(headers.authorization).toBe(`Basic ${btoa("roger@example.com:sandbox-token")}`);
});

test("an OAuth token goes as Bearer", async ({ panel, sandbox }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-token");
  await expect(panel.heading("Invite people")).toBeFocused();
  expect((await sandbox.requests())[0].headers.authorization).toBe("Bearer sandbox-token");
});

test("a 401 stops and offers to go on", async ({ panel }) => {
  await panel.open();
  await panel.signIn({ email: "roger" });
  await panel.alerts("refused", "app password");
  await panel.audit("connect-refused");
  await panel.press("Go on anyway");
  await panel.invite("ana@example.com", "acme/api");
  await panel.alerts("ana@example.com", "withdrawn", NOTHING_SENT);
});

test("any other failure of the look-up goes straight on", async ({ panel, sandbox }) => {
  await panel.connect({ token: "sandbox-invite-only" });
  await expect(panel.page.getByRole("banner")).toContainText("Connected as roger@example.com");
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  expect(await sandbox.invitations()).toHaveLength(1);
});

test("credentials reach no storage, URL or export, even if Bitbucket echoes them", async ({
  panel,
  sandbox,
}) => {
  const secrets = new RegExp(`sandbox-token|roger@example.com|${btoa("roger@example.com:sandbox-token")}`);
  const urls = [];
  panel.page.on("request", (request) => urls.push(request.url()));
  await sandbox.faults({ matching: "POST", status: 403, body: "Bad token sandbox-token" });
  await panel.connect();
  await panel.invite("ana@example.com", "acme/api");
  await panel.says("Bad token [redacted]");
  await panel.go("History");
  const everything = JSON.stringify([
    urls,
    await panel.stored(),
    `${await panel.download("Export JSON")}`,
    `${await panel.download("Export CSV")}`,
  ]);
  expect(everything).toContain("ana@example.com");
  expect(everything).not.toMatch(secrets);
  await panel.open();
  await panel.page.reload();
  await expect(panel.heading("Connect to Bitbucket")).toBeVisible();
});

test("credentials are kept for one tab on request, and Disconnect forgets them", async ({
  panel,
  newTab,
}) => {
  await panel.connect({ keep: true });
  await panel.page.reload();
  await expect(panel.heading("Invite people")).toBeVisible();
  const other = await newTab();
  await other.open();
  await expect(other.heading("Connect to Bitbucket")).toBeVisible();

  await panel.disconnect();
  await panel.openTokenForm();
  await expect(panel.field("API token")).toHaveValue("");
  expect((await panel.stored()).session).toEqual({});
});

test("a token that could not be checked is said to be so, and can be checked later", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "GET /2.0/user ", status: 503, times: 1 });
  await sandbox.switches({ reports_scopes: true });
  await panel.connect({ token: "sandbox-api-read-token" });
  await panel.announces("API token", "not be checked");
  await expect(panel.page.getByRole("banner")).toContainText("not checked");
  await panel.openConnection();
  const token = panel.page.getByRole("group", { name: "API token" });
  await expect(token).toContainText(/roger@example.com.*Not checked/);
  await panel.audit("connection-unchecked");
  await panel.press("Check it now");
  await expect(panel.page.getByRole("banner")).not.toContainText("not checked");
  await panel.openConnection();
  await expect(token).toContainText(/Roger.*Checked.*admin:repository:bitbucket, write:permission/);
});
