// "Sign in with Bitbucket", and a connection with both kinds of credential.
import { expect, people, test } from "./support/fixtures.js";
import { Panel } from "./support/panel.js";
import { NOTHING_SENT } from "./support/phrases.js";
import { startProxy } from "./support/servers.js";

const API_TOKEN = { token: "sandbox-api-token" };
const TOKEN_ROUTE = "POST /site/oauth2/access_token";

test.use({ oauth: true });
test.beforeEach(({ expectedErrors }) => expectedErrors.push(/\/site\/oauth2\/|favicon/));

async function signIn(panel, { keep = false, answer = "Grant" } = {}) {
  await panel.open();
  await panel.checkbox("Stay signed in").setChecked(keep);
  await panel.press("Sign in with Bitbucket");
  await panel.press(answer);
  if (answer === "Grant") await expect(panel.heading("Invite people")).toBeVisible();
}

async function signInByWindow(panel) {
  const opened = panel.page.context().waitForEvent("page");
  await panel.press("Sign in with Bitbucket");
  await (await opened).getByRole("button", { name: "Grant" }).click();
}

const credential = (panel, name) => panel.page.getByRole("group", { name: `Your ${name}` });

const grantTypes = async (sandbox) =>
  (await sandbox.requests(TOKEN_ROUTE)).map(({ body }) => new URLSearchParams(body).get("grant_type"));

for (const isOlder of [false, true]) {
  test(`signing in leaves no code or token behind, with the ${isOlder ? "older" : "newer"} reply`, async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ token_reply_says_scopes: isOlder, ignores_pkce: isOlder });
    await signIn(panel);
    await expect(panel.page.getByRole("banner")).toContainText("Connected as Roger");
    const visited = await panel.page.evaluate(() => navigation.entries().map((entry) => entry.url));
    expect(visited.join()).not.toMatch(/code=|state=/);
    expect((await panel.stored()).session).toEqual({});
    const [{ body }] = await sandbox.requests(TOKEN_ROUTE);
    expect(new URLSearchParams(body).get("code_verifier")).toMatch(/^[0-9a-f]{48}$/);

    await panel.invite("ana@example.com", "acme/api");
    await panel.showsInvitation("ana@example.com");
    const [{ headers }] = await sandbox.requests("POST /1.0");
    expect(JSON.stringify(await panel.stored())).not.toContain(headers.authorization.slice("Bearer ".length));
  });
}

test("it works from a static host under a sub-path", async ({ page, host, sandbox }) => {
  const relay = await startProxy(sandbox.url, ["--allow-origin", host.origin], { oauth: true });
  try {
    host.config = JSON.stringify({ proxy_url: relay.url });
    await sandbox.change({ callback_url: host.url });
    const panel = new Panel(page, host.url);
    await signIn(panel);
    expect(page.url()).toBe(`${host.url}#/`);
    await panel.invite("ana@example.com", "acme/api");
    await panel.showsInvitation("ana@example.com");
  } finally {
    await page.close();
    await relay.stop();
  }
});

test("a denial, a wrong callback and a callback nobody asked for each have their message", async ({
  panel,
  sandbox,
}) => {
  await signIn(panel, { answer: "Deny" });
  await panel.says("Access was denied at Bitbucket");
  await panel.audit("sign-in-denied");

  await panel.open("?code=planted&state=guessed");
  await panel.alerts("not begin");
  await panel.press("Sign in with Bitbucket");
  await panel.button("Grant").waitFor();
  await panel.open("?code=planted&state=guessed");
  await panel.alerts("not begin");

  await sandbox.change({ callback_url: "http://127.0.0.1:1/elsewhere" });
  await panel.press("Sign in with Bitbucket");
  await panel.page.waitForURL(/authorize/);
  await panel.page.goBack();
  await panel.says(`callback URL to exactly ${panel.url}`);
  expect(await sandbox.requests(TOKEN_ROUTE)).toEqual([]);
});

test("a callback counts only once", async ({ panel, sandbox }) => {
  const callback = panel.page.waitForRequest(/\?.*\bcode=/);
  await signIn(panel);
  await panel.page.goto((await callback).url());
  await panel.alerts("not begin");
  expect(await grantTypes(sandbox)).toEqual(["authorization_code"]);
});

test("a token that expires in mid-batch is renewed once, and the new one survives a reload", async ({
  panel,
  sandbox,
}) => {
  await signIn(panel, { keep: true });
  await sandbox.faults({ matching: "POST /1.0", after: 5, times: 5, hold: true });
  await panel.sendBatch(people(20), "acme/api");
  await expect.poll(async () => (await sandbox.invitations()).length).toBe(10);
  await sandbox.change("expire_access_tokens");
  await sandbox.release();
  await panel.finished("20 sent");
  expect(await sandbox.mail()).toHaveLength(20);
  expect(await grantTypes(sandbox)).toEqual(["authorization_code", "refresh_token"]);

  await sandbox.change("expire_access_tokens");
  await panel.go("Invite");
  await panel.page.reload();
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
});

for (const refusal of [null, { status: 401, error: "unauthorized_client" }]) {
  test(`a dead refresh token pauses the batch until the admin signs in again (${refusal?.status ?? 400})`, async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ grant_refusal: refusal });
    await signIn(panel);
    await panel.review(people(8), "acme/api");
    await sandbox.change("revoke_refresh_tokens");
    await sandbox.change("expire_access_tokens");
    await panel.send();
    await panel.says("Your Bitbucket sign-in has ended");
    await signInByWindow(panel);
    await panel.finished("8 sent");
    expect(await sandbox.mail()).toHaveLength(8);
  });
}

test("with OAuth alone a member gets a mail; with an API token too, a grant", async ({ panel, sandbox }) => {
  await signIn(panel);
  await panel.review(["maria@example.com", "ana@example.com"], "acme/api", "Write");
  await expect(panel.button("Invite 2")).toBeVisible();
  await panel.openConnection();
  await panel.signIn(API_TOKEN);
  await panel.press("Invite 1, give access to 1");
  await panel.finished("1 sent, 1 given access");
  const scheme = async (route) =>
    (await sandbox.requests(route)).map(({ headers }) => headers.authorization.split(" ")[0]);
  expect([await scheme("POST /1.0"), await scheme("PUT /2.0")]).toEqual([["Bearer"], ["Basic"]]);
});

for (const refusal of ["scope", "unsupported", "unauthorized", "provided_token", "mechanism"]) {
  test(`an API token that cannot invite (${refusal}) stops early, and signing in finishes the batch`, async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ api_token_refusal: refusal });
    await panel.connect(API_TOKEN);
    await panel.sendBatch(people(60), "acme/api");
    await panel.says("Sign in with Bitbucket");
    await expect(panel.main).not.toContainText("Finished");
    expect((await sandbox.invitations()).length).toBeLessThanOrEqual(refusal === "unauthorized" ? 3 : 1);
    await signInByWindow(panel);
    // A bare 401 could be about one address, so the rows that met it have failed.
    if (refusal === "unauthorized") {
      await panel.finished("57 sent, 3 failed");
      await panel.press("Retry failed");
    }
    await panel.finished("60 sent");
    expect(await sandbox.mail()).toHaveLength(60);
  });
}

test("an API token that can invite needs nothing else", async ({ panel, sandbox }) => {
  await sandbox.switches({ api_token_invites_to_repository: true, reports_scopes: true });
  await panel.connect(API_TOKEN);
  await panel.sendBatch(["maria@example.com", "ana@example.com"], "acme/api", "Write");
  await panel.finished("1 sent, 1 given access");
});

test("two accounts are pointed out, each with its credential", async ({ panel, sandbox }) => {
  await signIn(panel);
  await panel.openConnection();
  await panel.signIn({ email: "sam@example.com", token: "sandbox-sam-api-token" });
  await panel.notes("different accounts");
  await expect(credential(panel, "OAuth token")).toContainText("Roger");
  await expect(credential(panel, "API token")).toContainText("Sam");
  const writes = (await sandbox.requests()).filter(
    ({ method, path }) => method !== "GET" && !path.startsWith("/site/"),
  );
  expect(writes).toEqual([]);

  await panel.press("Forget API token");
  await expect(panel.main).not.toContainText("different accounts");
});

const words = async (panel) =>
  (await panel.main.innerText()).split(/\s+/).filter((word) => /\w/.test(word)).length;

test("a first visit without an OAuth client leads through setting it up to the first invitation", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/healthz/);
  const before = await startProxy(sandbox.url);
  const first = new Panel(panel.page, `${before.url}/`);
  await first.open("?from=mail");
  await first.says(`${first.url}Copy`);
  await first.says(/Authorization code.*INVITES_OAUTH_CLIENT_ID=/);
  await expect(first.button("Sign in with Bitbucket")).toBeHidden();
  await first.downloaded();
  await before.stop();
  await first.says("Cannot use the proxy");
  const after = await startProxy(sandbox.url, [], { oauth: true, port: new URL(before.url).port });
  try {
    await first.button("Sign in with Bitbucket").waitFor();
    expect(await words(first)).toBeLessThan(60);
    await first.audit("connect-sign-in");
    await first.press("Sign in with Bitbucket");
    await first.press("Grant");
    await first.invite("ana@example.com", "acme/api");
    await first.showsInvitation("ana@example.com");
  } finally {
    await panel.page.close();
    await after.stop();
  }
});

test("the connection page is short, and says which scopes a credential lacks", async ({ panel, sandbox }) => {
  await sandbox.change({ oauth_client_scopes: ["account", "repository", "repository:admin"] });
  await signIn(panel);
  await panel.openConnection();
  await expect(credential(panel, "OAuth token")).toContainText(/Roger.*Checked.*account:write/);
  await expect(credential(panel, "API token")).toBeHidden();
  expect(await words(panel)).toBeLessThan(150);
  await panel.audit("connection");
  await panel.signIn(API_TOKEN);
  await panel.announces("API token", "Roger");
  await expect(credential(panel, "API token")).toContainText(/Roger.*Checked/);
});

test("a refused API token gets the sign-in button, and the invitation is one press after that", async ({
  panel,
}) => {
  await panel.connect(API_TOKEN);
  await panel.invite("ana@example.com", "acme/api");
  await signInByWindow(panel);
  await panel.announces("signed in", "Roger");
  await expect(panel.main).not.toContainText("Failed");
  await panel.press("Send invitation");
  await panel.showsInvitation("ana@example.com");
});

test("a pasted token that is refused for its kind gets the sign-in button too", async ({
  panel,
  sandbox,
}) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-token");
  const message = "This resource does not support authentication using the provided token";
  await sandbox.faults({
    matching: "POST /1.0/invitations",
    status: 403,
    body: JSON.stringify({ type: "error", error: { message } }),
    times: 1,
  });
  await panel.sendBatch(people(8), "acme/api");
  await panel.says("8 invitations blocked");
  await expect(panel.button("Sign in with Bitbucket")).toHaveClass(/primary/);
  await signInByWindow(panel);
  await panel.finished("8 sent");
});

test.describe("without an OAuth client", () => {
  test.use({ oauth: false });

  test("a refusal leads to the set-up, on a short page", async ({ panel }) => {
    await panel.connect(API_TOKEN);
    await panel.invite("ana@example.com", "acme/api");
    await panel.alerts(NOTHING_SENT);
    await expect(panel.main).not.toContainText("Sign in with Bitbucket");
    await panel.link("Set up signing in").click();
    await panel.says("Set up once");
    expect(await words(panel)).toBeLessThan(150);
    await panel.audit("connection-setup");
  });
});

test("when someone else signs in, the batch asks before it goes on, and history names them", async ({
  panel,
  sandbox,
}) => {
  await panel.connect(API_TOKEN);
  await panel.open("#/connect");
  await signInByWindow(panel);
  await expect.poll(() => grantTypes(sandbox)).toHaveLength(1);
  await panel.go("Invite");
  await panel.review(people(4), "acme/api");
  await sandbox.change("revoke_refresh_tokens");
  await sandbox.change("expire_access_tokens");
  await panel.send();
  await panel.says("Your Bitbucket sign-in has ended");
  const batch = panel.page.url();
  await sandbox.change({ sign_in_as: "sam@example.com" });
  await signInByWindow(panel);
  await expect.poll(async () => (await grantTypes(sandbox)).at(-1)).toBe("authorization_code");
  await panel.says("Sam");
  await panel.page.goto(batch);
  await panel.press("Resume");
  await expect(panel.dialog).toContainText(/Roger.*Sam/);
  expect(await sandbox.mail()).toEqual([]);
  await panel.confirm("Continue anyway");
  await panel.finished("4 sent");
  const senders = (await panel.stored()).records.map((record) => JSON.parse(record).sender.name);
  expect(senders).toEqual(Array(4).fill("Sam"));
});

test("a sign-in that cannot invite to a group says what the OAuth client lacks", async ({
  panel,
  sandbox,
}) => {
  await sandbox.change({ oauth_client_scopes: ["account", "repository", "repository:admin"] });
  await signIn(panel);
  await panel.fill(people(2), "acme/api");
  await panel.press("Add a group");
  await panel.field("Developers").check();
  await panel.review(people(2), "");
  await panel.tells("OAuth client lacks Account: Write", "Workspace settings");
  await panel.audit("review-lacks-scope");
});
