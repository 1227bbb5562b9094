// Text from outside cannot turn the text beside it back to front.
import { give, openAccess, openPerson } from "./support/access.js";
import { expect, test } from "./support/fixtures.js";
import { emails } from "./support/history.js";

const OVERRIDE = "\u202e";

/** An override lasts until its line ends, so it is harmless only in a line that has nothing else. */
async function expectIsolated(panel) {
  const lines = (await panel.page.locator("body").innerText()).split(/[\n\t]/);
  expect(lines.join()).toContain("evil");
  expect(lines.filter((line) => line.includes(OVERRIDE) && !line.trim().endsWith("evil"))).toEqual([]);
  expect(lines.filter((line) => line.split(OVERRIDE).length > 2)).toEqual([]);
}

test("a right-to-left override in a name or a message stays inside it", async ({ panel, sandbox }) => {
  await panel.page.route(/\/[12]\.0\//, async (route) => {
    const response = await route.fetch();
    const names = /"(display_name|nickname|message)": ?"([^"]*)"|"(name)": ?"(Developers|Platform)"/g;
    const spoil = (_, key, text, other, name) => `"${key ?? other}":"${text ?? name}${OVERRIDE}evil"`;
    await route.fulfill({ response, body: (await response.text()).replace(names, spoil) });
  });
  await give(sandbox, ["ana", "ben", "cy", "dee", "eve"], "acme/api", "write");
  await panel.connect();
  await panel.fill("maria@example.com", "acme/api", "Write");
  await panel.forecasts("Maria");
  await expectIsolated(panel);

  await openAccess(panel);
  await expectIsolated(panel);
  await panel.go("Repositories");
  await expect(panel.link("api")).toBeVisible();
  await expectIsolated(panel);
  await openPerson(panel, "maria");
  await panel.press("Remove all access");
  await expect(panel.rows("Changes").first()).toBeVisible();
  await expectIsolated(panel);
  await panel.confirm("Remove access");
  await panel.announces("no access to any");
  await expectIsolated(panel);

  await panel.go("Invite");
  const rows = [...emails("ana", "maria", "new"), "bad@example.invalid", "broken"].map(
    (email) => `${email},N${OVERRIDE}evil`,
  );
  await panel.review(["Email,Name", ...rows], "acme/api");
  await panel.match();
  await expectIsolated(panel);
  await panel.send();
  await panel.finished("1 sent, 1 failed");
  await expectIsolated(panel);
  await panel.row("Results", "Sent").getByRole("link").click();
  await panel.says("invited");
  await expectIsolated(panel);
  await panel.page.unrouteAll({ behavior: "ignoreErrors" });
});
