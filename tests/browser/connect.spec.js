import { expect, test } from "./support/fixtures.js";
import { NOTHING_SENT } from "./support/phrases.js";

test("says where credentials go, checks the form, and shows who is connected", async ({
  panel,
  relay,
  sandbox,
}) => {
  await panel.open();
  await panel.heading("Set up signing in, once").waitFor();
  await panel.tells("credentials", new RegExp(`${relay.url}.*${sandbox.url}`));
  await panel.says("read:repository:bitbucket");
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
  await panel.says("invited ana@example.com");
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

  await panel.press("Disconnect");
  await expect(panel.field("API token")).toHaveValue("");
  expect((await panel.stored()).session).toEqual({});
});

test.describe("the demo", () => {
  test.use({ config: { sandbox: true } });

  test("connects with one click and is marked", async ({ panel }) => {
    await panel.open();
    await panel.button("Connect to the sandbox").waitFor();
    await panel.audit("connect-demo");
    await panel.press("Connect to the sandbox");
    await expect(panel.page.getByRole("banner")).toContainText(/Sandbox.*no mail.*Roger/);
    await panel.audit("form");
  });

  test("leaves no history for the real panel on the same origin", async ({ panel }) => {
    await panel.connect();
    await panel.invite("ana@example.com", "acme/api");
    await panel.says("invited ana@example.com");
    await panel.go("History");
    await panel.page.route("**/config.json", (route) => route.fulfill({ json: {} }));
    await panel.page.reload();
    await panel.tells(/Nothing.*sent/);
    await expect(panel.rows("Batches")).toHaveCount(0);
  });
});
