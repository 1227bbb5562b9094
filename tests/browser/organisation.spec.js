// Workspaces administered at admin.atlassian.com.
import { removeAll } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { NOTHING_SENT } from "./support/phrases.js";

const KEY = "sandbox-org-key";
const INVITE = "/users/invite";
const GUESS = "ari:cloud:bitbucket::workspace/00000000-0000-4000-8000-000000000002";

/** With this, only sending shows where the workspace is administered. */
const NO_HINT = { matching: "GET /1.0/users/orbit/invitations", status: 403 };

async function reviewByOrganisation(panel, addresses) {
  await panel.fill(addresses, "orbit/app", "Write");
  await panel.useOrganisation();
  await panel.review();
}

async function sendWith(panel, { id = "sandbox-org", key = KEY } = {}) {
  await panel.field("Organisation ID").fill(id);
  await panel.field("Organisation API key").fill(key);
  await panel.send();
}

const calls = async (sandbox) => (await sandbox.requests(INVITE)).map(({ body }) => JSON.parse(body));

test.describe("with an API token", () => {
  test.beforeEach(({ panel }) => panel.connect({ token: "sandbox-api-token", keep: true }));

  for (const isOtherWay of [false, true]) {
    test(`members are granted, and each newcomer has their own outcome (${isOtherWay ? "switched" : "default"})`, async ({
      panel,
      sandbox,
    }) => {
      await sandbox.switches({
        results_are_object: isOtherWay,
        role_is_renamed: isOtherWay,
        cursor_is_url: isOtherWay,
        grant_works_before_acceptance: isOtherWay,
        workspace_resource: isOtherWay ? "other" : "uuid",
      });
      await reviewByOrganisation(panel, ["maria@example.com", "ana@example.com", "bad@example.invalid"]);
      await panel.field("Message").fill("Welcome to <Orbit>");
      await sendWith(panel);
      await panel.finished(
        `1 sent, ${isOtherWay ? "2 given access" : "1 given access, 1 waiting"}, 2 failed`,
      );
      expect(await sandbox.mail()).toMatchObject([{ to: "ana@example.com", text: "Welcome to <Orbit>" }]);
      await panel.row("Results", "Failed").getByRole("link").first().click();
      await panel.says(/Atlassian said.*not allowed/);

      if (!isOtherWay) {
        await panel.press("More");
        await panel.link("Open its batch").click();
        await panel.tells("1 waiting", "come back");
        await panel.audit("batch-waiting");
        await panel.go("Invite");
        await sandbox.change({ accept_invitations: "orbit" });
        await panel.page.reload();
        await panel.says("ana@example.com has joined");
        await panel.press("Give them access");
        await panel.finished("1 sent, 2 given access, 2 failed");
      }
      await expect
        .poll(async () => (await sandbox.world()).orbit.repositories.app.grants)
        .toEqual({ "ana@example.com": "write", "maria@example.com": "write" });
      expect(await calls(sandbox)).toHaveLength(1);
    });
  }

  for (const isEarly of [false, true]) {
    test(`someone removed before accepting gets nothing (access ${isEarly ? "given" : "waiting"})`, async ({
      panel,
      sandbox,
    }) => {
      await sandbox.switches({ grant_works_before_acceptance: isEarly });
      await reviewByOrganisation(panel, ["ana@example.com"]);
      await sendWith(panel);
      await panel.says("Finished");
      await removeAll(panel, "ana", "orbit");
      await expect(panel.rows("Changes")).toHaveText([isEarly ? /Write on orbit/ : /unsent/]);
      await expect(panel.rows("What will remain")).toHaveText([/may still be accepted/]);
      await expect(panel.dialog).not.toContainText("your own", { ignoreCase: true });
      await panel.confirm(isEarly ? "Remove access" : "Stop sending");
      await panel.says("may still get access to orbit");

      await sandbox.change({ accept_invitations: "orbit" });
      await panel.page.reload();
      await panel.tells("free the seat");
      await expect(panel.button("Give them access")).toBeHidden();
      expect((await sandbox.world()).orbit.repositories.app.grants).not.toHaveProperty(["ana@example.com"]);
    });
  }

  test("a wrong ID or key is caught before anything is sent, and the list stays", async ({
    panel,
    sandbox,
  }) => {
    await reviewByOrganisation(panel, people(2));
    for (const [typed, message] of [
      [{ key: "sandbox-api-token" }, "That is your Bitbucket token"],
      [{ key: "wrong-key" }, "missing or was refused"],
      [{ key: "sandbox-scoped-org-key" }, "Make a key without scopes"],
      [{ id: "other-org" }, "no organisation with this ID"],
    ]) {
      await sendWith(panel, typed);
      await panel.says(message);
    }
    expect(await calls(sandbox)).toEqual([]);
    await sendWith(panel);
    await panel.finished("2 sent, 2 waiting");
  });

  test("the ARI is asked for only if the organisation does not list the workspace", async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ workspace_resource: "unlisted" });
    await reviewByOrganisation(panel, people(2));
    await expect(panel.field("ARI of orbit")).toBeHidden();
    await sendWith(panel);
    await expect(panel.field("ARI of orbit")).toHaveValue(GUESS);
    expect(await calls(sandbox)).toEqual([]);
    await panel.send();
    await panel.finished("2 sent, 2 waiting");
  });

  for (const [change, cause, remedy] of [
    [{ free_seats: 3 }, "not enough free seats", { free_seats: 100 }],
    [{ has_subscription: false }, "paid subscription", { has_subscription: true }],
  ]) {
    test(`one call shows "${cause}", and the batch goes on after the remedy`, async ({ panel, sandbox }) => {
      await sandbox.change(change);
      await reviewByOrganisation(panel, people(30));
      await sendWith(panel);
      await panel.says(cause);
      expect(await calls(sandbox)).toHaveLength(1);
      await sandbox.change(remedy);
      await panel.press("Try these again");
      await panel.finished("30 sent, 30 waiting");
    });
  }

  test("a key that is refused in mid-batch pauses it, and a reload forgets the key", async ({
    panel,
    sandbox,
  }) => {
    await sandbox.faults({ matching: INVITE, status: 401, body: "Revoked", times: 1 });
    await reviewByOrganisation(panel, people(2));
    await sendWith(panel);
    await panel.alerts("key is missing");
    await panel.audit("batch-key");
    await panel.page.reload();
    await expect(panel.field("Organisation API key")).toHaveValue("");
    await panel.field("Organisation API key").fill(KEY);
    await panel.press("Check and go on");
    await panel.finished("2 sent, 2 waiting");
    expect(await sandbox.mail()).toHaveLength(2);
  });

  test.describe("and without the proxy's flag", () => {
    test.use({ orgInvites: false });

    test("the panel names the flag, and the key goes nowhere", async ({ panel }) => {
      const urls = [];
      panel.page.on("request", (request) => urls.push(request.url()));
      await reviewByOrganisation(panel, people(2));
      await panel.says("Start it with --enable-org-invites");
      await sendWith(panel);
      await panel.refuses("not set up");
      await panel.audit("review-route-off");
      expect(urls.join()).not.toContain("/admin");
    });
  });
});

test("a refusal stops that workspace, and the same rows go through the organisation", async ({
  panel,
  sandbox,
}) => {
  await panel.connect();
  await sandbox.faults(NO_HINT);
  await panel.sendBatch(people(30), "orbit/app acme/web", "Write");
  await panel.progress(30, 60);
  await panel.alerts("administered", "admin.atlassian.com");
  expect(await sandbox.requests("POST /1.0/invitations/orbit")).toHaveLength(1);
  await panel.audit("batch-managed");

  await panel.press("Invite through the organisation");
  await panel.reviewed();
  await panel.says(/30 people.*new to orbit.*seat/);
  await panel.notes("30 people", "invited", "organisation");
  await panel.says("unverified");
  await panel.audit("review-organisation");
  await sendWith(panel);
  await panel.finished("30 sent, 30 waiting");
  const made = await calls(sandbox);
  expect(made.map(({ emails }) => emails.length)).toEqual([25, 5]);
  expect(made[0].permissionRules).toEqual([{ resource: GUESS, role: "atlassian/user" }]);
  for (const { path, headers } of await sandbox.requests()) {
    expect(headers.authorization === `Bearer ${KEY}`, path).toBe(path.startsWith("/admin"));
  }
  expect(JSON.stringify(await panel.stored())).not.toContain(KEY);

  // The next list is for an ordinary workspace, and takes no seat.
  await panel.go("Invite");
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
});

test("the form warns of a workspace at admin.atlassian.com", async ({ panel, sandbox }) => {
  await panel.connect();
  await panel.fill("ana@example.com", "acme/api");
  await panel.forecasts("acme/api");
  await expect(panel.main).not.toContainText("How new people join");
  await panel.invite("ana@example.com", "orbit/app");
  await panel.forecasts("admin.atlassian.com", NOTHING_SENT);
  await panel.press("Invite through the organisation");
  await expect(panel.field("Organisation ID")).toBeVisible();
  expect(await sandbox.invitations()).toEqual([]);
});

test("a single invitation is offered the organisation too", async ({ panel, sandbox }) => {
  await panel.connect();
  await sandbox.faults(NO_HINT);
  await panel.invite("ana@example.com", "orbit/app");
  await panel.alerts(NOTHING_SENT);
  await panel.press("Invite through the organisation");
  await panel.reviewed();
  await sendWith(panel);
  await panel.finished("1 sent, 1 waiting");
});

test("with OAuth alone nobody takes a seat", async ({ panel, sandbox }) => {
  await panel.open();
  await panel.pasteOAuthToken("sandbox-oauth-token");
  await reviewByOrganisation(panel, people(2));
  await panel.press("Nothing to send");
  await panel.refuses("API token");
  expect(await sandbox.requests("/admin")).toEqual([]);
});
