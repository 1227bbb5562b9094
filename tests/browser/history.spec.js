import { readdirSync, readFileSync } from "node:fs";

import { expect, people, test } from "./support/fixtures.js";
import { everyRow, restore } from "./support/history.js";
import { NOT_SAVED } from "./support/phrases.js";

const VERSION_1 = readFileSync("tests/fixtures/history-v1.json", "utf8");

test("opens on batches, and lists every attempt newest first, with search, filters and delete", async ({
  panel,
}) => {
  await panel.connect();
  await panel.go("History");
  await panel.tells(/Nothing.*sent/);
  await expect(panel.rows("Batches")).toHaveCount(0);
  await panel.audit("history-empty");
  await panel.go("Invite");
  await panel.invite("ana@example.com", "acme/api");
  await panel.link("Invite someone else").click();
  await panel.invite("ben@example.com", "acme/payroll", "Write");
  await panel.says("Failed");
  await panel.go("History");
  await expect(panel.rows("Batches")).toHaveCount(2);
  await expect(panel.field("Search")).toBeHidden();
  await panel.go("Invite");
  await panel.sendBatch(people(8), "acme/web", "Read");
  await panel.finished("8 sent");
  await panel.go("History");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([
    /8 people.*acme\/web.*8 sent/,
    /ben@.*acme\/payroll.*1 failed/,
    /ana@.*acme\/api.*1 sent/,
  ]);
  await panel.field("Search").fill("ana");
  await expect(panel.rows("History")).toHaveText([/ana@/]);
  await panel.more("Show batches");
  const rows = await everyRow(panel);
  await expect(rows).toHaveText([...Array(8).fill(/Sent/), /ben@.*Failed/, /ana@.*Sent/]);

  await panel.field("Search").fill("ACME/API");
  await expect(rows).toHaveText([/ana@/]);
  await panel.field("Search").fill("");
  await panel.field("Access").selectOption({ label: "Write" });
  await expect(rows).toHaveText([/ben@/]);
  await panel.field("Access").selectOption({ label: "Any" });
  await panel.field("Outcome").selectOption({ label: "Sent" });
  await expect(rows).toHaveCount(9);
  await panel.field("Search").fill("ana");
  await expect(rows).toHaveText([/ana@/]);
  await panel.press("Delete from history ana@example.com");
  await panel.confirm("Delete from history");
  await panel.says("Nothing matches");
  expect(JSON.stringify(await panel.stored())).not.toContain("ana@");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([/8 people/, /ben@/]);
});

test("an export of format version 1 restores whole, once", async ({ panel }) => {
  await restore(panel, VERSION_1);
  await panel.says("Restored 9 records");
  await panel.audit("history");
  await panel.page.reload();
  await expect(panel.rows("Batches")).toHaveText([/8 people.*acme\/api.*1 more.*2 sent.*1 revoked/]);
  await expect(await everyRow(panel)).toHaveCount(9);
  const { entries, ...envelope } = JSON.parse(await panel.download("Export JSON"));
  expect({ ...envelope, entries: entries.reverse() }).toEqual(JSON.parse(VERSION_1));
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
