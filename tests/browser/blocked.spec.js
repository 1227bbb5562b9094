// Refusals that would repeat on every row.
import { expect, people, test } from "./support/fixtures.js";

const NO_SCOPE = {
  status: 403,
  body: JSON.stringify({
    type: "error",
    error: {
      message: "Your credentials lack one or more required privilege scopes.",
      detail: { required: ["repository:admin"], granted: ["account"] },
    },
  }),
};

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("a token that cannot invite makes one request, and the rows go on after the remedy", async ({
  panel,
  sandbox,
}) => {
  await sandbox.faults({ matching: "POST /1.0/invitations", ...NO_SCOPE });
  await panel.sendBatch([...people(60), "maria@example.com"], "acme/web", "Write");
  await expect(panel.heading("Blocked")).toBeVisible();
  await panel.says("1 of 61 done");
  await panel.alerts("60 invitations", "acme/web", "kind of credential", "sign-in");
  expect(await sandbox.invitations()).toHaveLength(1);
  await expect(panel.button("Resume")).toBeHidden();
  await expect(panel.link("Set up signing in")).toHaveClass(/primary/);
  await panel.audit("batch-blocked");

  await sandbox.faults();
  await panel.link("Set up signing in").click();
  await panel.signIn({ token: "sandbox-spare-token" });
  await panel.finished("60 sent, 1 given access");
});

test("a bare 403 that repeats blocks only its repository", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST /1.0/invitations/acme/web", status: 403 });
  await panel.sendBatch(people(20), "acme/api acme/web");
  await expect(panel.heading("Blocked")).toBeVisible();
  await panel.progress(20, 40);
  await panel.alerts("blocked: acme/web", "admin", "Invite permissions");
  expect((await sandbox.requests("POST /1.0/invitations/acme/web")).length).toBeLessThan(8);
  await sandbox.faults();
  await panel.press("Try these again");
  await panel.tells(/\d failed/);
});

test("of two blocks, one can be tried again and the other cancelled", async ({ panel, sandbox }) => {
  await sandbox.faults(
    { matching: "POST /1.0/invitations/acme", status: 402 },
    { matching: "POST /1.0/invitations/course", status: 405 },
  );
  await panel.sendBatch(people(4), "acme/api course/shared");
  const block = (title) => panel.main.getByRole("alert").filter({ hasText: title });
  await panel.heading("Blocked").waitFor();
  await block("blocked: acme/api").getByRole("button", { name: "Try these again" }).click();
  await expect.poll(() => sandbox.requests("POST /1.0/invitations/acme")).toHaveLength(2);
  await block("blocked: acme/api").getByRole("button", { name: "Cancel these" }).click();
  await panel.confirm("Cancel these changes");
  await panel.says("4 cancelled");
  await expect(block("blocked: course/shared")).toContainText("4 invitations");
  expect(await sandbox.requests("POST /1.0/invitations/course")).toHaveLength(1);
});

test("a block and its cause outlive a reload, and it can be tried again", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 402, times: 1 });
  await panel.sendBatch(people(8), "acme/api");
  await panel.says("8 invitations blocked");
  await panel.page.reload();
  await expect(panel.heading("Blocked")).toBeVisible();
  await panel.alerts("8 invitations", "seat");
  expect(await sandbox.invitations()).toHaveLength(1);
  await panel.press("Try these again");
  await panel.finished("8 sent");
});

test("grants wait for the hour that another tab used up, and invitations do not", async ({
  panel,
  sandbox,
}) => {
  await panel.page.clock.install();
  await panel.page.reload();
  await panel.review(["maria@example.com", ...people(8)], "acme/web", "Write");
  await panel.page.evaluate(() => {
    const slots = Array(1000).fill(Date.now() + 30 * 60_000);
    localStorage["bitbucket-invites.hourly.v1"] = JSON.stringify({ slots, held_until: 0 });
  });
  await panel.send();
  await panel.says(/8 of 9 done.*30 minutes left/);
  await panel.tells("1,000", "an hour");
  expect(await sandbox.requests("PUT")).toEqual([]);
  await panel.page.clock.fastForward("30:00");
  await panel.finished("8 sent, 1 given access");
  const { slots } = JSON.parse((await panel.stored()).local["bitbucket-invites.hourly.v1"]);
  expect(slots).toHaveLength(2);
});

for (const keep of [true, false]) {
  test(`a reload does not try blocked rows again (credentials ${keep ? "kept" : "typed again"})`, async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ invitation_domains: ["example.org"] });
    await panel.sendBatch(people(20), "acme/api");
    await panel.heading("Blocked").waitFor();
    const refused = (await sandbox.invitations()).length;
    if (!keep) await panel.page.evaluate(() => sessionStorage.removeItem("bitbucket-invites.connection.v2"));
    await panel.page.reload();
    if (!keep) {
      await panel.link("Connect").click();
      await panel.signIn();
    }
    await expect(panel.page.getByRole("banner")).toContainText("Connected as Roger");
    await panel.heading("Blocked").waitFor();
    // A further batch takes long enough for any repeat to have been made.
    await panel.go("Invite");
    await panel.invite("ana@example.org", "acme/web");
    await panel.showsInvitation("ana@example.org");
    expect(await sandbox.invitations()).toHaveLength(refused + 1);
  });
}
