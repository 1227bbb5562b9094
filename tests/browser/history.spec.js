import { readdirSync, readFileSync } from "node:fs";

import { stall } from "./support/batches.js";
import { expect, people, test } from "./support/fixtures.js";
import { everyRow, restore } from "./support/history.js";
import { NOT_SAVED } from "./support/phrases.js";

const VERSION_1 = readFileSync("tests/fixtures/history-v1.json", "utf8");

test("names each batch for what it did, finds people, and deletes what it found", async ({ panel }) => {
  await panel.connect();
  await panel.go("History");
  await panel.tells(/Nothing.*sent/);
  await panel.audit("history-empty");
  await panel.go("Invite");
  await panel.invite("Ana Lee <ana@example.com>", "acme/api");
  await panel.link("Invite someone else").click();
  await panel.invite("ben@example.com", "acme/payroll", "Write");
  await panel.says("Failed");
  const rows = people(30).map((address, n) => `Student ${n},${address}`);
  await panel.fill("", "acme/web", "Read");
  await panel.upload("Choose a file", "roster.csv", ["Name,Email", ...rows].join("\n"));
  await panel.sendBatch();
  await panel.finished("30 sent");
  await panel.says("From roster.csv");
  await panel.go("History");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([
    /Invited 30 people to acme\/web.*roster.csv.*Sent/,
    /Tried to invite ben@.*acme\/payroll.*Failed/,
    /Invited Ana Lee to acme\/api.*(Sent|Not joined yet)/,
  ]);
  await panel.audit("history-batches");

  await panel.field("Outcome").selectOption("Failed");
  await expect(panel.rows("History")).toHaveText([/ben@/]);
  await panel.field("Outcome").selectOption("Any outcome");
  await panel.field("Search").fill("ROSTER");
  await panel.page.setViewportSize({ width: 360, height: 640 });
  await panel.press("Next");
  await expect(panel.link("Student 25")).toBeInViewport();
  await panel.link("Student 25").click();
  await panel.showsInvitation("Student 25");
  await panel.page.goBack();
  await expect(panel.field("Search")).toHaveValue("ROSTER");
  await expect(panel.rows("History")).toHaveCount(5);
  await panel.audit("history-search");

  await panel.field("Search").fill("lee");
  await expect(panel.rows("History")).toHaveText([/ana@/]);
  expect(`${await panel.download("Export CSV")}`).toMatch(
    /"sent_by","name","joined"\r\n"ana@.*"Ana Lee","(no)?"\r\n$/,
  );
  await panel.more("Delete these from history");
  await panel.confirm("Delete from history");
  await panel.says("Nothing matches");
  expect(JSON.stringify(await panel.stored())).not.toContain("ana@");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([/30 people/, /ben@/]);
});

test("deleting counts only what it can delete, and the menu closes when it is left", async ({
  panel,
  sandbox,
}) => {
  await panel.connect();
  await stall(panel, sandbox, 20);
  await panel.go("History");
  const item = panel.button("Export CSV");
  for (const key of ["Escape", "Shift+Tab"]) {
    await panel.press("More");
    await panel.tells("20 records");
    await expect(item).toBeVisible();
    await panel.page.keyboard.press(key);
    await expect(item).toBeHidden();
  }
  await panel.more("Delete these from history");
  await expect(panel.dialog).toContainText(/record for p0@.*19 records/);
});

test("an export of format version 1 restores whole, once", async ({ panel }) => {
  await restore(panel, VERSION_1);
  await panel.says("Restored 9 records");
  await panel.audit("history");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([/Invited.* in acme and orbit.*1 failed/]);
  await expect(await everyRow(panel)).toHaveCount(8);
  await panel.field("Search").fill("");
  expect(JSON.parse(await panel.download("Export JSON"))).toEqual(JSON.parse(VERSION_1));
  await restore(panel, VERSION_1);
  await panel.alerts(/Restored 0\D+9 /);
  await restore(panel, VERSION_1.replace('"version": 1', '"version": 7'));
  await panel.alerts("version 7", "Nothing was changed");
});

test("a database of version 1 opens, and a record from a later release is left alone", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/favicon/);
  const [{ record, reply }] = JSON.parse(VERSION_1).entries;
  const queued = { ...record, id: "b-00000", address: "late@example.com", outcome: { status: "queued" } };
  await panel.open(readdirSync("dist").find((name) => name.endsWith(".svg")));
  await panel.page.evaluate(
    async ([records, reply]) => {
      const opening = indexedDB.open("bitbucket-invites", 1);
      opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore("records");
        for (const record of records) store.put(JSON.stringify(record), record.id);
        opening.result.createObjectStore("replies").put(reply, records[0].id);
      };
      await new Promise((resolve) => (opening.onsuccess = resolve));
    },
    [[record, queued, { ...record, id: "c-00000", version: 5 }], reply],
  );
  await panel.connect();
  await panel.open(`#/invitation/${record.id}`);
  await panel.notes("newer release");
  await panel.says(/John\+git@example.com.*07:30:00 in Amsterdam/);
  await panel.link("Open the batch").click();
  await panel.press("Resume");
  await panel.confirm("Continue anyway");
  await panel.finished("1 sent");
  expect(await sandbox.invitations()).toEqual(["late@example.com acme/api write"]);
  expect((await panel.stored()).records).toHaveLength(3);
});

test("with all storage blocked, sending works and the panel says so", async ({ panel, sandbox }) => {
  await panel.page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Blocked", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get });
    navigator.locks.request = async () => get();
  });
  await panel.connect({ keep: true });
  await panel.invite("ana@example.com", "acme/api");
  await panel.confirm("Send anyway");
  await panel.notes("storage", NOT_SAVED);
  await panel.showsInvitation("ana@example.com");
  await panel.says("Account ID");
  await panel.audit("storage-blocked");
  expect(await sandbox.invitations()).toHaveLength(1);
});
