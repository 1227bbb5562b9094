// Chromium sends a request again by itself when a reused connection breaks before the answer.
// Each test checks that it did, and that Bitbucket got the write once.
import { expect, test as base } from "./support/fixtures.js";
import { startNetwork } from "./support/network.js";
import { Panel } from "./support/panel.js";

const INVITE = "POST /1.0/invitations/acme/api";

const test = base.extend({
  network: async ({ relay }, use) => {
    const network = await startNetwork(relay.url);
    await use(network);
    network.stop();
  },
  panel: async ({ page, network }, use) => {
    await use(new Panel(page, `${network.url}/`));
    await page.close();
  },
});

/** The request as the panel's first release makes it, with no id. Gives the status. */
const inviteWithoutId = (panel) =>
  panel.page.evaluate(async () => {
    const response = await fetch("/1.0/invitations/acme/api", {
      method: "POST",
      headers: { Authorization: "Bearer sandbox-token" },
      body: new URLSearchParams({ permission: "read", email: "ana@example.com" }),
    });
    await response.text();
    return response.status;
  });

test.beforeEach(({ panel }) => panel.connect());

test("a write whose answer is lost reaches Bitbucket once, and shows as sent", async ({
  panel,
  network,
  sandbox,
}) => {
  const request = panel.page.waitForRequest((request) => request.method() === "POST");
  network.answersToLose = 1;
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  expect(network.writes).toEqual([INVITE, INVITE]);
  expect(await sandbox.invitations()).toEqual(["ana@example.com acme/api read"]);
  expect((await request).headers()).toHaveProperty("x-invites-request-id");
});

test("so does one that is sent again while Bitbucket is still answering", async ({
  panel,
  network,
  sandbox,
}) => {
  await sandbox.faults({ matching: "POST", hold: true, times: 1 });
  await panel.invite("ana@example.com", "acme/api");
  await expect.poll(sandbox.invitations).toHaveLength(1);
  network.breakConnections();
  await expect.poll(() => network.writes).toEqual([INVITE, INVITE]);
  await sandbox.release();
  await panel.showsInvitation("ana@example.com");
  expect(await sandbox.invitations()).toHaveLength(1);
});

test("a write without an id is forwarded once too", async ({ panel, network, sandbox }) => {
  network.answersToLose = 1;
  expect(await inviteWithoutId(panel)).toBe(200);
  expect(network.writes).toEqual([INVITE, INVITE]);
  expect(await sandbox.invitations()).toHaveLength(1);
});

test("a deliberate repeat without an id is forwarded", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 503, times: 1 });
  for (const status of [503, 200, 409]) expect(await inviteWithoutId(panel)).toBe(status);
});
