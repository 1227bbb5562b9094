// What is sent is what the admin decided and saw, whatever happens between the form and Send.
import { readFileSync } from "node:fs";

import { expect, people, test } from "./support/fixtures.js";
import { REVIEW } from "./support/panel.js";

const sent = async (sandbox) => (await sandbox.invitations()).sort();
const upload = async (panel, name, lines) => {
  await panel.upload("Choose a file", name, lines.join("\n"));
  await panel.button(`Clear ${name}`).waitFor();
  await expect(panel.main).not.toContainText("Reading ");
};
const ROSTER = [
  "Name,Email,Status",
  "Ana,ana@example.com,",
  "Ben,ben@exampel.com,",
  "Cy,cy@example.com,",
  "Old,old@example.com,Suspended",
];

/** Holds requests for `url` back until the function that it returns is called. */
async function hold(pageOrContext, url) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await pageOrContext.route(url, (route) => released.then(() => route.continue()));
  return release;
}

/** Opens a tab with a copy of this one's sessionStorage, as "Duplicate tab" does. */
async function duplicate(panel) {
  await expect.poll(async () => JSON.stringify((await panel.stored()).session)).toContain("draft");
  const [page] = await Promise.all([
    panel.page.waitForEvent("popup"),
    panel.page.evaluate(() => void open(location.href)),
  ]);
  return new panel.constructor(page, panel.url);
}

test.beforeEach(({ panel }) => panel.connect({ keep: true }));

test("decisions stay with a person who is corrected, and one that cannot is named before Send", async ({
  panel,
  sandbox,
}) => {
  await panel.review(["ana@gmial.com", "bne@example.com", "cy@example.com"], "acme/apii acme/web", "Write");
  for (const address of ["ana@gmial.com", "bne@example.com"]) {
    await panel.edit(address, { "acme/apii": "Read", "acme/web": "Leave out" });
  }
  await panel.checkbox("cy@example.com").uncheck();
  await panel.correct("Edit ana@gmial.com", "ana@example.com");
  await panel.link("Back to the form").click();
  await panel.review(["ben@example.com", "ana@gmial.com", "cy@example.com"], "acme/api acme/web");
  await panel.alerts("Leaving out", "bne@example.com");
  await panel.press("Invite 2");
  await panel.refuses("decisions");
  expect(await sent(sandbox)).toEqual([]);
  await panel.audit("review-lost");
  await panel.edit("ben@example.com", { "acme/web": "Leave out" });
  await panel.press("Go on without them");
  await panel.reviewed();
  await panel.press("Invite 2");
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["ana@example.com acme/api read", "ben@example.com acme/api write"]);
});

test("a correction that is not saved stops Send", async ({ panel, sandbox }) => {
  await panel.review(["ana@gmial.com", "ben@example.com"], "acme/api");
  await panel.press("Edit ana@gmial.com");
  await panel.field("Corrected address").fill("ana@example.com");
  await panel.press("Invite 2");
  await panel.refuses("correction");
  expect(await sent(sandbox)).toEqual([]);
  await expect(panel.field("Corrected address")).toHaveValue("ana@example.com");
  await panel.press("Save");
  await panel.reviewed();
  await panel.press("Invite 2");
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["ana@example.com acme/api read", "ben@example.com acme/api read"]);
});

test("what was included or raised in one file does not reach the next", async ({ panel, sandbox }) => {
  await upload(panel, "spring.csv", ROSTER);
  await panel.review("", "acme/api");
  await panel.edit("ana@example.com", { "acme/api": "Write" });
  await panel.press("Include old@example.com");
  await panel.link("Back to the form").click();
  await upload(panel, "autumn.csv", ROSTER);
  await panel.sendBatch();
  await panel.finished("3 sent");
  expect(await sent(sandbox)).toContain("ana@example.com acme/api read");
});

test("correcting one TBD leaves the others, and the form names them afterwards", async ({ panel }) => {
  await panel.review(["Name,Email", "Ana,TBD", "Ben,TBD", "Cy,TBD", "Dee,dee@example.com"], "acme/api");
  await panel.line("Ben").getByRole("button", { name: "Correct" }).click();
  await panel.field("Corrected address").fill("ben@example.com");
  await panel.press("Save");
  await expect(panel.lines("left out:")).toHaveText([/Ana/, /Cy/]);
  await expect(panel.lines()).toHaveText([/Ben\s*ben@example.com/, /Dee\s*dee@example.com/, /Ana/, /Cy/]);
  await panel.reviewed();
  await panel.press("Invite 2");
  await panel.finished("2 sent");
  await panel.go("Invite");
  await expect(panel.field("Email addresses")).toHaveValue("");
  await panel.says(/2 left out.*Ana.*Cy/);
});

test("Review waits for the workbook that is being read", async ({ panel, context }) => {
  await upload(panel, "before.csv", ["before@example.com", "earlier@example.com"]);
  await panel.fill("", "acme/api");
  const release = await hold(context, "**/workbook-worker.js");
  await panel.field("Choose a file").setInputFiles("tests/fixtures/lists/team.xlsx");
  await panel.press(REVIEW);
  await panel.says("Reading team.xlsx…");
  await expect(panel.button(REVIEW)).toBeDisabled();
  release();
  await panel.reviewed();
  await expect(panel.lines()).toHaveCount(2);
  await expect(panel.main).not.toContainText("before@example.com");
});

test("Send waits for look-ups, unless they are skipped knowingly", async ({ panel, sandbox }) => {
  const release = await hold(panel.page, "**/members?*");
  await panel.fill(["noor@example.com", "new@example.com"], "acme/api");
  await panel.press(REVIEW);
  await panel.press("Invite 2");
  await panel.says("still being checked");
  await panel.press("Skip the checks");
  await panel.notes("skipped");
  await expect(panel.lines("could not be checked")).toHaveCount(2);
  await panel.press("Check again");
  release();
  await panel.announces("1 new, 1 unchanged");
  expect(await sent(sandbox)).toEqual([]);
  await panel.press("Invite 1");
  await panel.finished("1 sent");
  expect(await sent(sandbox)).toEqual(["new@example.com acme/api read"]);
});

test("a look-up that never ends does not stop sending once it is skipped", async ({ panel }) => {
  await hold(panel.page, "**/members?*");
  await panel.fill(people(2), "acme/api");
  await panel.press(REVIEW);
  await panel.press("Skip the checks");
  await panel.press("Invite 2");
  await panel.finished("2 sent");
});

test("nothing goes if another tab sends a row while the question is open", async ({
  panel,
  newTab,
  sandbox,
}) => {
  await panel.sendBatch(people(2), "acme/api", "Admin");
  await expect(panel.dialog).toBeVisible();
  const other = await newTab();
  await other.connect();
  await other.invite("p0@example.com", "acme/api");
  await other.showsInvitation("p0@example.com");
  await panel.says("already invited with another permission");
  await panel.confirm("Send with admin access");
  await panel.refuses("review changed");
  expect(await sent(sandbox)).toEqual(["p0@example.com acme/api read"]);
});

test("a reload keeps the file, the corrections, the repositories and the permission", async ({
  panel,
  sandbox,
}) => {
  await upload(panel, "class.csv", ROSTER);
  await panel.review("typed@example.com", "acme/api", "Write");
  await panel.correct("Edit ben@exampel.com", "ben@example.com");
  await panel.edit("ana@example.com", { "acme/api": "Read" });
  await panel.checkbox("cy@example.com").uncheck();
  await panel.page.reload();
  await panel.reviewed();
  const { session, parts } = await panel.stored();
  expect(parts).toHaveLength(1);
  expect(session["bitbucket-invites.draft.v2"]).not.toContain("sandbox-token");
  await panel.press("Invite 3");
  await panel.finished("3 sent");
  expect(await sent(sandbox)).toEqual([
    "ana@example.com acme/api read",
    "ben@example.com acme/api write",
    "typed@example.com acme/api write",
  ]);
  await expect.poll(async () => (await panel.stored()).parts).toEqual([]);
});

test("a file at the size limit, and a text too long for sessionStorage, survive a reload", async ({
  panel,
}) => {
  test.slow();
  const filler = "x".repeat(30_000);
  const rows = (count, name) => [
    "Email,Notes",
    ...people(count, name).map((address) => `${address},${filler}`),
  ];
  await panel.upload("Choose a file", "big.csv", rows(345, "file").join("\n"));
  await expect(panel.main).toContainText("345 people", { timeout: 60_000 });
  await panel.press("Add more");
  await panel.field("Email addresses").evaluate((field, text) => {
    field.value = text;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }, rows(60, "typed").join("\n"));
  await expect.poll(async () => (await panel.stored()).parts?.length, { timeout: 60_000 }).toBe(2);
  await panel.page.reload();
  await expect(panel.main).toContainText("405 people", { timeout: 60_000 });
});

test("a file that the browser did not keep is asked for, and nothing goes without it", async ({ panel }) => {
  await upload(panel, "class.csv", ROSTER);
  await panel.review("typed@example.com", "acme/api");
  await expect.poll(async () => (await panel.stored()).parts).toHaveLength(1);
  await panel.page.evaluate(
    () => new Promise((done) => (indexedDB.deleteDatabase("bitbucket-invites.drafts").onsuccess = done)),
  );
  await panel.page.reload();
  await panel.tells("class.csv", "not keep");
  await expect(panel.button(/^Invite \d/)).toBeHidden();
});

test("a damaged draft is reported, and the form still works", async ({ panel }) => {
  await panel.page.evaluate(() => sessionStorage.setItem("bitbucket-invites.draft.v2", '{"id":'));
  await panel.page.reload();
  await panel.says("could not be restored");
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
});

test("Discard forgets the draft, in storage too", async ({ panel }) => {
  await upload(panel, "class.csv", ROSTER);
  await panel.review("typed@example.com", "acme/api", "Write");
  await panel.press("Discard");
  await panel.confirm("Discard the draft");
  await expect(panel.field("Email addresses")).toHaveValue("");
  await expect.poll(async () => (await panel.stored()).parts).toEqual([]);
  expect(JSON.stringify(await panel.stored())).not.toContain("typed@example.com");
  await panel.page.reload();
  await expect(panel.field("Repositories")).toHaveValue("");
  await expect(panel.button("Clear class.csv")).toBeHidden();
});

test("a sent draft does not come back by Back, a reload or a duplicated tab", async ({ panel, sandbox }) => {
  await panel.review(people(2), "acme/api");
  const copy = await duplicate(panel);
  await copy.reviewed();
  await panel.press("Invite 2");
  await panel.finished("2 sent");

  await panel.page.goBack();
  await expect(panel.link("See its results")).toBeVisible();
  await expect(panel.button(/^Invite \d/)).toBeHidden();
  await expect(panel.main).not.toContainText("Nothing");
  await panel.page.reload();
  await panel.link("See its results").click();
  await panel.finished("2 sent");

  await copy.announces("sent", "a copy");
  await copy.page.reload();
  await copy.announces("sent", "a copy");
  await expect(copy.button(/^Invite \d/)).toBeHidden();
  expect(await sent(sandbox)).toHaveLength(2);
});

test("a duplicated tab that has been given other people keeps them", async ({ panel }) => {
  await panel.review(people(2), "acme/api");
  const copy = await duplicate(panel);
  await copy.link("Back to the form").click();
  await copy.fill(people(3, "other"), "acme/web");
  await panel.press("Invite 2");
  await panel.finished("2 sent");
  await copy.page.reload();
  await copy.says("3 people");
});

test("the settings of a pasted table outlive a slip in its heading, and a reload", async ({ panel }) => {
  const table = (heading) => [
    `Email\t${heading}`,
    "kid@example.com\tmum@example.com",
    "tot@example.com\tdad@example.com",
  ];
  await panel.fill(table("Parent"), "acme/api");
  await panel.field("Use Parent as").selectOption("Address");
  await panel.fill(table("Paren"), "acme/api");
  await panel.fill(table("Parent"), "acme/api");
  await panel.page.reload();
  await panel.review();
  await expect(panel.lines()).toHaveText([/mum@/, /dad@/]);
});

test("a filter outlives a typo in the first row or in a heading", async ({ panel }) => {
  const table = (heading, name) => [
    `${heading}\tEmail\tSection`,
    ...people(6).map((address, at) => `${at ? "Pat" : name}\t${address}\t${at % 2 ? "Red" : "Blue"}`),
  ];
  await panel.fill(table("Nme", "Aan"), "acme/api");
  await panel.press("Filter");
  await panel.field("Filter the rows by").selectOption("Section");
  await panel.field("Red (3)").uncheck();
  await panel.fill(
    table("Nme", "Ana").map((line) => line.replace("p0@", "ana@")),
    "acme/api",
  );
  await panel.review(table("Name", "Ana"), "acme/api");
  await expect(panel.lines()).toHaveText([/p0@/, /p2@/, /p4@/]);
});

test("a row stays left out under another address column", async ({ panel, sandbox }) => {
  const table = ["Email\tPrivate email", "ana@example.com\ta@example.org", "ben@example.com\tb@example.org"];
  await panel.review(table, "acme/api");
  await panel.checkbox("ana@example.com").uncheck();
  await panel.link("Back to the form").click();
  await panel.field("Use Private email as").selectOption("Address");
  await panel.sendBatch();
  await panel.finished("1 sent");
  expect(await sent(sandbox)).toEqual(["b@example.org acme/api read"]);
});

test("of two people under one address, only the chosen row is corrected", async ({ panel, sandbox }) => {
  await panel.review(
    ["Name,Email,Team", "Ana,ana@example.com,api", "Ben,ana@example.com,web"],
    "acme/{Team}",
  );
  await panel.press("Edit ana@example.com");
  await panel.field("Corrected address").fill("ben@example.com");
  await panel.press("Save");
  await expect(panel.field("Corrected address")).toBeVisible();
  await panel.field("Which row is wrong?").selectOption("Line 3: Ben web");
  await panel.press("Save");
  await panel.reviewed();
  await panel.press("Invite 2");
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["ana@example.com acme/api read", "ben@example.com acme/web read"]);
});

test("someone who was included and failed is not left out again", async ({ panel }) => {
  await panel.review(["ana@example.com", "noreply@example.invalid"], "acme/api");
  await panel.press("Include noreply@example.invalid");
  await panel.reviewed();
  await panel.press("Invite 2");
  await panel.finished("1 sent, 1 failed");
  await panel.press("Correct and send");
  await expect(panel.lines()).toHaveText([/noreply@example.invalid/]);
  await expect(panel.main).not.toContainText("column A");
});

test("another file in a duplicated tab leaves the original its own", async ({ panel }) => {
  await upload(panel, "class.csv", ROSTER);
  await expect.poll(async () => (await panel.stored()).parts).toHaveLength(1);
  const copy = await duplicate(panel);
  await copy.counted(3, 1);
  await upload(copy, "other.csv", people(5));
  await expect.poll(async () => JSON.stringify((await copy.stored()).session)).not.toContain("class.csv");
  await expect.poll(async () => (await copy.stored()).parts).toHaveLength(2);
  await panel.page.reload();
  await panel.counted(3, 1);
});

test("a draft of version 1 opens with its settings and decisions", async ({ panel }) => {
  const stored = readFileSync("tests/fixtures/stored-draft-v1.json", "utf8");
  await panel.page.evaluate((json) => sessionStorage.setItem("bitbucket-invites.draft.v1", json), stored);
  await panel.page.reload();
  await panel.review();
  await expect(panel.lines()).toHaveText([/ana@example.org/, /p2@/, /p4@/]);
  await expect(panel.line("p2@")).toContainText("api Read");
  await expect(panel.checkbox("p4@example.com")).not.toBeChecked();
  await expect(panel.main).not.toContainText("Go on without them");
});
