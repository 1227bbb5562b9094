// A batch whose database or locks let it down.
import { expectEachOnce, stall } from "./support/batches.js";
import { expect, people, test } from "./support/fixtures.js";
import { NOT_SAVED } from "./support/phrases.js";

const storedRecords = async (panel) => (await panel.stored()).records.map((json) => JSON.parse(json));

test("a row is stored with strict durability before it is sent, in storage asked to persist", async ({
  panel,
}) => {
  await panel.page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    window.seen = [];
    IDBObjectStore.prototype.put = function (value, key) {
      if (`${value}`.includes('"status":"sending"')) window.seen.push(this.transaction.durability);
      return put.call(this, value, key);
    };
    navigator.storage.persist = async () => window.seen.push("persist");
  });
  await panel.connect();
  await panel.sendBatch(people(2), "acme/api");
  await panel.finished("2 sent");
  expect(await panel.page.evaluate(() => window.seen)).toEqual(["persist", "strict", "strict"]);
});

test("a database that closes in mid-batch is opened again", async ({ panel, sandbox }) => {
  await panel.connect({ keep: true });
  await stall(panel, sandbox, 30);
  await panel.page.evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      IDBDatabase.prototype.transaction = transaction;
      this.close();
      return this.transaction(...args);
    };
  });
  await sandbox.release();
  await panel.finished("30 sent");
  await expect(panel.main).not.toContainText(NOT_SAVED);
  await expect
    .poll(async () => (await storedRecords(panel)).map((record) => record.outcome.status))
    .toEqual(Array(30).fill("sent"));
  await expectEachOnce(sandbox, 30);
});

test("when a newer release takes the database, nothing that it holds as queued is sent", async ({
  panel,
  sandbox,
}) => {
  await panel.connect({ keep: true });
  await stall(panel, sandbox, 30);
  await panel.page.evaluate(
    () => new Promise((resolve) => (indexedDB.open("bitbucket-invites", 2).onsuccess = () => resolve())),
  );
  await sandbox.release();
  await panel.pausedAt(6, 30);
  await panel.alerts("cannot be saved", "Reload");
  await panel.press("Resume");
  await panel.pausedAt(6, 30);
  await panel.alerts("cannot be saved");
  const queued = (await storedRecords(panel)).filter((record) => record.outcome.status === "queued");
  expect(queued.map((record) => record.address)).toEqual(people(30).slice(6));
  await expectEachOnce(sandbox, 6);
});

test("storage that fills up in mid-batch does not make a reload send twice", async ({ panel, sandbox }) => {
  await panel.connect({ keep: true });
  await stall(panel, sandbox, 10);
  await panel.page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await sandbox.release();
  await panel.finished("10 sent");
  await panel.notes("storage", NOT_SAVED);
  await panel.page.reload();
  await panel.finished("1 sent, 5 unknown");
  expect(await sandbox.invitations()).toHaveLength(10);
});

test("results that a full disk refused are written once there is room", async ({ panel, sandbox }) => {
  await panel.connect({ keep: true });
  await stall(panel, sandbox, 10);
  await panel.page.evaluate(() => {
    window.put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await sandbox.release();
  await panel.finished("10 sent");
  await panel.page.evaluate(() => void (IDBObjectStore.prototype.put = window.put));
  await panel.go("Invite");
  await panel.invite("ana@example.com", "acme/api");
  await expect
    .poll(async () => (await storedRecords(panel)).map((record) => record.outcome.status))
    .toEqual(Array(11).fill("sent"));
  await expect(panel.main).not.toContainText(NOT_SAVED);
});

test.describe("without Web Locks, as on plain http", () => {
  test.beforeEach(async ({ context, panel }) => {
    await context.addInitScript(() => delete Navigator.prototype.locks);
    await panel.connect({ keep: true });
  });

  test("a reloaded batch goes on", async ({ panel, sandbox }) => {
    await stall(panel, sandbox, 20);
    await panel.page.reload();
    await panel.finished("15 sent, 5 unknown");
    await expectEachOnce(sandbox, 20);
    await expect
      .poll(() =>
        panel.page.evaluate(async () =>
          (await indexedDB.databases()).filter(({ name }) => name.includes(".batch.")),
        ),
      )
      .toEqual([]);
  });

  test("a second tab is kept out until the first is gone, and can then cancel", async ({
    panel,
    sandbox,
    newTab,
  }) => {
    await stall(panel, sandbox, 20);
    const [other, session] = [await newTab(), await panel.page.evaluate(() => ({ ...sessionStorage }))];
    await other.page.addInitScript((session) => Object.assign(sessionStorage, session), session);
    await other.page.goto(panel.page.url());
    await other.alerts("Another tab");
    await expect(other.heading(/another tab/)).toBeVisible();
    await expectEachOnce(sandbox, 6);

    await panel.page.close();
    await other.says(/Paused.*5 unknown/);
    await other.more("Cancel batch");
    await other.confirm("Cancel the rest");
    await other.says("Cancelled: 1 sent, 5 unknown, 14 cancelled.");
  });

  test("a batch of the first release, which holds no lock, goes on only when the admin says so", async ({
    panel,
    sandbox,
  }) => {
    await panel.sendBatch(people(2), "acme/api");
    await panel.finished("2 sent");
    const [sent] = await storedRecords(panel);
    const queued = { ...sent, id: "0b-00000", address: "late@example.com", outcome: { status: "queued" } };
    await panel.page.evaluate(async (record) => {
      sessionStorage["bitbucket-invites.running.v1"] = '["0b"]';
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await done(indexedDB.open("bitbucket-invites"));
      await done(
        database
          .transaction("records", "readwrite")
          .objectStore("records")
          .put(JSON.stringify(record), record.id),
      );
    }, queued);
    await panel.open("#/batch/0b");
    await panel.page.reload();
    await panel.press("Resume");
    await expect(panel.dialog).toContainText("earlier release");
    expect(await sandbox.invitations()).toHaveLength(2);
    await panel.confirm("They are closed; go on");
    await panel.finished("1 sent");
  });
});
