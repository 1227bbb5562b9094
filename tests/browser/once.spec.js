// A new batch, a retry and a resumed batch pass one rule, whatever the clock or another browser says.
import { expect, people, test } from "./support/fixtures.js";
import { emails, restore } from "./support/history.js";

const HOUR = 3_600_000;

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

/** Leaves a batch of 30 paused after 6, and returns its URL. */
async function pauseAtSix(panel, sandbox) {
  await sandbox.faults({ matching: "POST", hold: true, after: 1, times: 5 });
  await panel.sendBatch(people(30), "acme/api", "Write");
  await expect.poll(sandbox.invitations).toHaveLength(6);
  await panel.press("Pause");
  await sandbox.release();
  await panel.heading("Paused").waitFor();
  return panel.page.url();
}

async function failTwo(panel, sandbox) {
  await sandbox.faults({ matching: "POST", status: 400, times: 2 });
  await panel.sendBatch(emails("ana", "ben"), "acme/api");
  await panel.finished("2 failed");
  return panel.page.url();
}

test("a retry leaves out whom another browser had invited before", async ({ panel, sandbox }) => {
  const batch = await failTwo(panel, sandbox);
  const file = JSON.parse(await panel.download("Export JSON"));
  for (const [index, { record }] of file.entries.entries()) {
    const at = record.created_at - HOUR;
    Object.assign(record, {
      id: `0other-${index}`,
      created_at: at,
      updated_at: at,
      outcome: { status: "sent" },
    });
  }
  await restore(panel, JSON.stringify(file));
  await panel.alerts("Restored 2");
  await panel.page.goto(batch);
  await panel.press("Retry failed");
  await panel.alerts("Left out 2");
  expect(await sandbox.invitations()).toHaveLength(2);
});

test("removing all access stops a paused batch, also after the clock is set back", async ({
  panel,
  sandbox,
}) => {
  const batch = await pauseAtSix(panel, sandbox);
  await panel.page.clock.setSystemTime(Date.now() - HOUR);
  await panel.open("#/access/acme/people/p29%40example.com");
  await panel.press("Remove all access");
  await panel.dialog.getByRole("button", { name: /^(Remove|Stop)/ }).click();
  await panel.finished("1 stopped");
  await expect(panel.button("Read again")).toBeVisible();
  await panel.page.goto(batch);
  await panel.press("Resume");
  await panel.finished("29 sent, 1 cancelled");
  expect((await sandbox.invitations()).join()).not.toContain("p29@");
});

test("of a retry in one tab and Send in another, only one makes the request", async ({
  panel,
  sandbox,
  newTab,
  context,
}) => {
  // The second tab hears nothing from the first, as in the moment before a message arrives.
  await context.addInitScript(() =>
    Object.defineProperty(BroadcastChannel.prototype, "onmessage", { set() {} }),
  );
  await failTwo(panel, sandbox);
  const other = await newTab();
  await other.page.clock.setSystemTime(Date.now() + HOUR);
  await other.connect();
  await other.review(emails("ana", "ben"), "acme/api");
  await panel.press("Retry failed");
  await panel.finished("2 sent");
  await other.send();
  await other.finished("2 cancelled");
  expect(await sandbox.invitations()).toHaveLength(4);
});

for (const [colleague, sent] of [
  ["checked", 30],
  ["sent", 6],
]) {
  test(`a paused batch is unchanged by a file in which a colleague has ${colleague} the rest`, async ({
    panel,
    sandbox,
  }) => {
    const batch = await pauseAtSix(panel, sandbox);
    const file = JSON.parse(await panel.download("Export JSON"));
    for (const { record } of file.entries.filter(({ record }) => record.outcome.status === "queued")) {
      const [at, outcome] = [record.updated_at, { status: "unknown", cause: "exported_unfinished" }];
      Object.assign(record, { updated_at: at + 1, outcome, check: { at, finding: "not_yet" } });
      if (colleague === "sent")
        Object.assign(record, { outcome: { status: "sent" }, earlier: [{ at, outcome }] });
    }
    await restore(panel, JSON.stringify(file));
    await panel.alerts("Restored");
    await panel.page.goto(batch);
    await panel.press("Resume");
    await panel.says(`Finished: ${sent} sent`);
    expect(await sandbox.invitations()).toHaveLength(sent);
  });
}

test("a removal is confirmed although the clock has been set back since the access was given", async ({
  panel,
}) => {
  await panel.invite("otto@example.com", "acme/api", "Write");
  await panel.says("Given access");
  await panel.page.clock.setSystemTime(Date.now() - HOUR);
  await panel.open("#/access/acme/people/otto%40example.com");
  await panel.press("Remove all access");
  await panel.dialog.getByRole("button", { name: /^Remove/ }).click();
  await panel.announces("Checked with Bitbucket");
});
