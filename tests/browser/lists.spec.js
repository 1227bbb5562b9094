import { readFileSync } from "node:fs";

import { expect, people, test } from "./support/fixtures.js";
import { REVIEW } from "./support/panel.js";

const LISTS = "tests/fixtures/lists";
const pick = (panel, name) => panel.field("Choose a file").setInputFiles(`${LISTS}/${name}`);

const role = (panel, heading) => panel.field(`Use ${heading} as`);
const preview = (panel, name) => panel.rows(new RegExp(`${name}$`));
/** Why each of the first rows is left out. It is empty for a row that is ready. */
const results = (panel, name) => preview(panel, name).locator("td:last-child");
const sent = async (sandbox) => (await sandbox.invitations()).sort();

test.beforeEach(({ panel }) => panel.connect());

test("every sample list reads in the browser as it does natively", async ({ panel }) => {
  await panel.fill("", "acme/web");
  for (const [name, { ready, flagged, refused }] of Object.entries(
    JSON.parse(readFileSync(`${LISTS}/expected.json`)),
  )) {
    await pick(panel, name);
    if (refused) {
      await panel.says(`Cannot use ${name}: ${refused}.`);
      continue;
    }
    await panel.button(`Clear ${name}`).waitFor();
    await panel.review();
    const addresses = [...new Set(ready.map((row) => row.split("\t")[0]))];
    for (const address of addresses) await expect(panel.line(address).first(), name).toBeVisible();
    await expect(panel.lines()).toHaveCount(addresses.length + flagged);
    await expect(panel.lines("left out:")).toHaveCount(flagged);
    await panel.link("Back to the form").click();
  }
});

test("the workbook reader is fetched only for a workbook, and no file is uploaded @smoke", async ({
  panel,
  context,
}) => {
  const requests = [];
  context.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  const file = await panel.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["Email,Manager\nana@example.com,boss@example.com"], "dropped.csv"));
    return transfer;
  });
  await panel.field("Email addresses").dispatchEvent("drop", { dataTransfer: file });
  await expect(role(panel, "Email")).toHaveValue("Address");
  await expect(role(panel, "Manager")).toHaveValue("Not used");

  expect(requests.join()).not.toContain("workbook");
  await pick(panel, "team.xlsx");
  await panel.says("2 people");
  expect(requests.join()).toContain("invites-workbook_bg.wasm");
  expect(requests.filter((request) => !request.startsWith("GET"))).toEqual([]);
});

test("files and lists past the limits, and broken workbooks, are refused by name", async ({ panel }) => {
  await panel.fill("typed@example.com", "acme/api acme/web");
  for (const [content, cause] of [
    [Buffer.alloc(10 * 1024 * 1024 + 1, "a"), "larger than 10 MB"],

    ["PK\x03\x04 cut short", "xlsx workbook"],
    ["%PDF-1.7", "it is a PDF"],
  ]) {
    await panel.upload("Choose a file", "list.csv", content);
    await expect(panel.page.getByRole("alert")).toContainText(cause);
  }
  await panel.upload("Choose a file", "list.csv", people(10_001).join("\n"));
  await panel.says("more than 10,000 invitations");
  await panel.upload("Choose a file", "list.csv", people(5_000).join("\n"));
  await panel.says("5,001 people");
  await panel.press(REVIEW);
  await panel.refuses(/10,000 invitations.*Split/);
  await expect(panel.field("Email addresses")).toHaveValue("typed@example.com");
});

test("the column that the admin chooses in a paste is the one that is sent", async ({ panel, sandbox }) => {
  await panel.fill(
    ["Email\tParent", "kid@example.com\tmum@example.com", "tot@example.com\tdad@example.com"],
    "acme/api",
  );
  await role(panel, "Parent").focus();
  await role(panel, "Parent").selectOption("Address");
  await expect(role(panel, "Email")).toHaveValue("Not used");
  await expect(role(panel, "Parent")).toBeFocused();
  await panel.sendBatch();
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["dad@example.com acme/api read", "mum@example.com acme/api read"]);
});

test("a roster goes to its teams' repositories, without those who dropped out", async ({
  panel,
  sandbox,
}) => {
  const roster = [
    "Name,Email,Student ID,Team name,Status",
    "Ana Lee,ana@example.com,s1,api,Enrolled",
    "Ben Ott,ben@example.com,s2,web,Dropped",
    "Cy Ode,cy@example.com,s3,,Enrolled",
    "Dee Fox,dee@example.com,s4,web,Auditing",
  ];
  await panel.upload("Choose a file", "roster.csv", roster.join("\n"));
  await panel.field("Repositories").pressSequentially("acme/{team n");
  await panel.page.getByRole("option", { name: "acme/{Team name}" }).click();
  await expect(results(panel, "roster.csv")).toHaveText([
    "",
    /not active.*Dropped/,
    "",
    /your answer.*Auditing/,
  ]);
  await panel.says("acme/api");

  await expect(panel.page.getByRole("group", { name: /Invite.*Status/ })).toContainText(/1 row.*left out/);
  await panel.audit("list-status");
  await expect(panel.field("Enrolled (2)")).toBeChecked();
  await panel.field("Auditing (1)").check();
  await expect(panel.field("Auditing (1)")).toBeFocused();
  await expect(results(panel, "roster.csv")).toHaveText(["", /not active/, "", ""]);

  await panel.review();
  await expect(panel.lines()).toContainText(["Ana Lee", "Dee Fox"]);
  await panel.send();
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["ana@example.com acme/api read", "dee@example.com acme/web read"]);
});

test("any column with few values filters the rows", async ({ panel }) => {
  const rows = people(12).map((address, index) => `${address},Gruppe ${index % 6}`);
  await panel.upload("Choose a file", "kurs.csv", ["E-Mail,Kurs", ...rows].join("\n"));
  await panel.says("12 people");
  await panel.press("Filter");
  await panel.field("Filter the rows by").selectOption("Kurs");
  await panel.press("None");
  await panel.field("Gruppe 1 (2)").check();
  await panel.review("", "acme/api");
  await expect(panel.lines()).toContainText([people(12)[1], people(12)[7]]);
  await expect(panel.button("Invite 2")).toBeVisible();
  await panel.says("10 addresses not used");
});

test("a grid of bare slugs asks once for the workspace", async ({ panel, sandbox }) => {
  await panel.fill(["email\tapi\tweb", "ana@example.com\twrite\tread", "ben@example.com\t\twrite"], "");
  await expect(role(panel, "api")).toHaveValue("Heading is a repository");
  await expect(results(panel, "the typed list")).toContainText(["names no workspace", "names no workspace"]);
  const workspace = panel.page.getByRole("textbox", { name: "Which workspace" });
  await workspace.pressSequentially("acme\n");
  await expect(results(panel, "the typed list")).toHaveText(["", ""]);
  await expect(workspace).toBeFocused();
  await panel.audit("list-grid");
  await panel.sendBatch();
  await panel.finished("3 sent");
  expect(await sent(sandbox)).toEqual([
    "ana@example.com acme/api write",
    "ana@example.com acme/web read",
    "ben@example.com acme/web write",
  ]);
});

test("a workbook shows as in Excel, and its sheet and header row can be changed", async ({ panel }) => {
  await pick(panel, "hard/hidden-rows.xlsx");
  await expect(results(panel, "hidden-rows.xlsx")).toHaveText(["", /hidden/, "", /hidden/]);

  await pick(panel, "hard/hidden-sheet.xlsx");
  await expect(results(panel, "hidden-sheet.xlsx")).toHaveText([/hidden sheet/, /hidden sheet/]);
  await panel.field("Sheet").selectOption({ index: 0 });
  await panel.says(/no column[^.]*addresses/);
  await panel.field("Sheet").selectOption({ index: 1 });
  await expect(results(panel, "hidden-sheet.xlsx")).toHaveText(["", ""]);
  await panel.press("Header row");
  await panel.field("Header row").selectOption("None");
  await expect(results(panel, "hidden-sheet.xlsx")).toHaveText(["", ""]);
  await expect(role(panel, "Column A")).toHaveValue("Address");
});

test("the template's example rows are held back", async ({ panel }) => {
  const template = await panel.download("Download a template");
  await panel.upload("Choose a file", "people.csv", `${template}Cy Ode,cy@example.com,acme/web,write`);
  await expect(results(panel, "people.csv")).toHaveText([/example/, /example/, ""]);
});

test("Enter in Repositories never sends, and typing after a pick begins a new name", async ({
  panel,
  sandbox,
}) => {
  const field = panel.field("Repositories");
  await panel.field("Email addresses").fill("ana@example.com");
  await field.pressSequentially("acme/ap");
  await panel.page.getByRole("option", { name: "acme/api" }).click();
  await field.press("Enter");
  await field.press("Enter");
  await field.pressSequentially("acme/web");
  await expect(field).toHaveValue("acme/api, acme/web");
  await field.press("Enter");
  await panel.choose("Write");
  await panel.sendBatch();
  await panel.finished("2 sent");
  expect(await sent(sandbox)).toEqual(["ana@example.com acme/api write", "ana@example.com acme/web write"]);
});

test("a message's groups are shown in its own words, and one answer settles each", async ({
  panel,
  sandbox,
}) => {
  const message = [
    "Hi Sam,",
    "",
    "Please add",
    "ana@example.com",
    "ben@example.com",
    "",
    "Owls:",
    "cy@example.com",
    "dee@example.com",
    "",
    "And please remove these two since they left last week",
    "eli@example.com",
    "fay@example.com",
    "",
    "Thanks!",
    "Dana Fox",
    "dana@example.com",
  ];
  await panel.fill(message, "acme/api", "Write");
  await panel.counted(2, 5);
  await panel.audit("list-groups");
  await panel.field("Permission for group 2").selectOption("Read");
  await panel.review();
  await panel.audit("review-groups");
  await panel.page
    .getByRole("group", { name: "Which parts of the list" })
    .getByRole("button", { name: "Include all 2" })
    .click();
  await panel.page.reload();
  await panel.signIn();
  await panel.reviewed();
  await panel.press("Invite 4");
  await panel.finished("4 sent");
  expect(await sent(sandbox)).toEqual([
    "ana@example.com acme/api write",
    "ben@example.com acme/api write",
    "cy@example.com acme/api read",
    "dee@example.com acme/api read",
  ]);
});

test("rival columns of addresses wait together", async ({ panel }) => {
  await panel.fill(
    ["Your email,Partner's email", "ana@example.com,ben@example.com", "cy@example.com,dee@example.com"],
    "acme/api",
  );
  await panel.counted(0, 4);
  await panel.checkbox(/^2 .*Your email/).check();
  await panel.checkbox(/^2 .*Partner's email/).check();
  await panel.review();
  await expect(panel.lines()).toHaveText([/ana@/, /ben@/, /cy@/, /dee@/]);
});

test("what is not used is shown, here and in the review, and one press lets a column decide", async ({
  panel,
  sandbox,
}) => {
  const rows = ["Name,Email,Team,NDA signed,Password,Status"];
  for (const [index, address] of people(24).entries()) {
    rows.push(
      `Person ${index},${address},${index % 2 ? "api" : "web"},${index < 21 ? "Yes" : "No"},hunter2,${index === 2 ? "Dropped" : "Enrolled"}`,
    );
  }
  await panel.upload("Choose a file", "roster.csv", rows.join("\n"));
  await panel.field("Repositories").fill("acme/{Team}");
  await panel.field("Repositories").blur();
  await panel.counted(23, 1);
  await expect(panel.field("Email addresses")).toBeHidden();
  await panel.tells("NDA signed", "Yes (21)", "No (3)");
  await expect(panel.main).not.toContainText("hunter2");
  await panel.audit("list-file");

  await panel.review();
  await panel.press(/^Let it decide.*NDA signed/);
  await panel.field("Yes (21)").check();
  await panel.reviewed();
  await panel.press("Invite 20");
  await panel.finished("20 sent");
  expect(await sent(sandbox)).toHaveLength(20);
});

test("people can be typed beside a file", async ({ panel }) => {
  await panel.upload("Choose a file", "team.csv", "Name,Email\nAna,ana@example.com");
  await panel.press("Add more");
  await expect(panel.field("Email addresses")).toBeFocused();
  await panel.review("ben@example.com", "acme/api");
  await expect(panel.lines()).toContainText(["ana@example.com", "ben@example.com"]);
});
