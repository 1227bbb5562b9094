// Workspaces administered at admin.atlassian.com.
import { expect, people, test } from "./support/fixtures.js";

const KEY = "sandbox-org-key";

async function reviewByOrganisation(panel, addresses) {
  await panel.page.getByText("Route: Bitbucket invitation").click();
  await panel.choose("Atlassian organisation");
  await panel.review(addresses, "orbit/app", "Write");
}

async function sendWithKey(panel, key = KEY) {
  await panel.field("Organisation ID").fill("sandbox-org");
  await panel.field("Organisation API key").fill(key);
  await panel.press(/^Send \d/);
}

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("a refusal stops that workspace, and the same list goes the other way", async ({ panel, sandbox }) => {
  await panel.sendBatch(people(30), "orbit/app acme/web", "Write");
  await panel.finished("30 sent, 30 failed");
  await panel.says(/30 rows not sent to orbit. The likely cause/);
  expect((await sandbox.requests("POST /1.0/invitations/orbit")).length).toBeLessThanOrEqual(5);
  await panel.audit("batch-managed");

  await panel.press("Invite through the organisation");
  await panel.reviewed();
  await panel.says(/unverified.*30 people will be invited.*paid seats/);
  await panel.audit("review-organisation");
  await sendWithKey(panel);
  await panel.finished("30 sent, 30 waiting");
  const calls = (await sandbox.requests("POST /admin")).map((it) => JSON.parse(it.body));
  expect(calls.map((it) => it.emails.length).sort()).toEqual([25, 5]);
  expect(calls[0].permissionRules).toEqual([
    {
      resource: "ari:cloud:bitbucket::workspace/00000000-0000-4000-8000-000000000002",
      role: "atlassian/user",
    },
  ]);

  for (const { path, headers } of await sandbox.requests()) {
    expect(headers.authorization === `Bearer ${KEY}`, path).toBe(path.startsWith("/admin"));
  }
  expect(JSON.stringify(await panel.stored())).not.toContain(KEY);
});

test("members are granted, a per-person error is an error, and waiting grants finish later", async ({
  panel,
  sandbox,
}) => {
  await reviewByOrganisation(panel, ["maria@example.com", "ana@example.com", "bad@example.invalid"]);
  await sendWithKey(panel);
  await panel.finished("1 sent, 1 granted, 1 waiting, 2 failed");
  await panel.row("Results", "Atlassian refused").getByRole("link").click();
  await panel.says("Atlassian said: The domain is not allowed.");

  await panel.go("History");
  await panel.page.reload();
  await sandbox.change({ accept_invitations: "orbit" });
  await panel.press("Finish waiting grants");
  await expect(panel.row("History", "ana@").first()).toContainText("Granted");
  expect((await sandbox.world()).orbit.repositories.app.grants).toEqual({
    "ana@example.com": "write",
    "maria@example.com": "write",
  });
  expect(await sandbox.requests("POST /admin")).toHaveLength(1);
});

test("a single invitation is offered the other route too, and the ARI can be overridden", async ({
  panel,
  sandbox,
}) => {
  await panel.invite("ana@example.com", "orbit/app");
  await panel.press("Invite through the organisation");
  await panel.reviewed();
  await sendWithKey(panel, "sandbox-token");
  await panel.says("That is your Bitbucket token");
  await panel.field("ARI of orbit").fill("ari:other");
  await sendWithKey(panel);
  await panel.finished("2 failed");
  expect(
    (await sandbox.requests("POST /admin")).map((it) => JSON.parse(it.body).permissionRules[0].resource),
  ).toEqual(["ari:other"]);
  expect(await sandbox.requests("PUT")).toEqual([]);
});

test("a refused key pauses the batch, and a reload forgets the key", async ({ panel, sandbox }) => {
  await reviewByOrganisation(panel, people(2));
  await sendWithKey(panel, "wrong-key");
  await panel.says(/organisation key is needed.*not valid/);
  await panel.audit("batch-key");
  await panel.page.reload();
  await expect(panel.field("Organisation API key")).toHaveValue("");
  await panel.field("Organisation API key").fill(KEY);
  await panel.press("Go on with this key");
  await panel.finished("2 sent, 2 waiting");
  expect(await sandbox.requests("POST /admin")).toHaveLength(2);
});

test.describe("without the proxy's flag", () => {
  test.use({ orgInvites: false });

  test("the panel names it, and the key goes nowhere", async ({ panel }) => {
    const urls = [];
    panel.page.on("request", (it) => urls.push(it.url()));
    await reviewByOrganisation(panel, people(2));
    await panel.says("Start it with --enable-org-invites");
    await sendWithKey(panel);
    await panel.says("The proxy must be started with --enable-org-invites");
    await panel.audit("review-route-off");
    expect(urls.join()).not.toContain("/admin");
  });
});
