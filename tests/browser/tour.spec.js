// The tour of docs/start.md, step by step. The manual's pictures are its screenshots.
import { expect, test } from "./support/fixtures.js";

test.use({ config: { sandbox: true }, demo: true });

const home = (panel) => panel.link("Sandbox: no mail is sent").click();

test("the manual's tour of the demo can be followed", async ({ panel }) => {
  test.slow();
  const picture = (name) => panel.audit(`manual-${name}`);
  await panel.open();
  await expect(panel.button(/^Connected as/)).toBeVisible();
  await picture("demo");
  await panel.press("Invite Dana");
  await panel.forecasts("Dana Kim");
  await picture("form");
  await panel.press("Send invitation");
  await panel.showsInvitation("Dana Kim", "Joined");
  await picture("invitation");

  await home(panel);
  await panel.press("Load the roster");
  await panel.counted(22, 2);
  await picture("file");
  await panel.sendBatch();
  await panel.finished("44 sent");
  await expect(async () => {
    await panel.press(/^Check (who has joined|again)$/);
    await expect(panel.main).toContainText("18 of 22 have joined", { timeout: 2_000 });
  }).toPass({ timeout: 90_000 });
  await picture("batch");

  await home(panel);
  await panel.press("Load its second week");
  await panel.counted(23, 3);
  await panel.review();
  await panel.match();
  await expect(panel.lines("Move")).not.toHaveCount(0);
  await picture("review");

  await home(panel);
  await panel.link("Open Access").click();
  await panel.open("#/access/acme");
  await panel.link("Noor").first().waitFor();
  await picture("access");
  await panel.link("Noor").first().click();
  await panel.press("Remove all access");
  const remove = panel.dialog.getByRole("button", { name: /^Remove/ });
  await remove.waitFor();
  await picture("confirm");
  await remove.click();
  await panel.announces("Checked with Bitbucket");
  await picture("result");
  await panel.press("Undo");
  await panel.confirm("Give access back");
  await expect(panel.heading(/^Gave Noor access/)).toBeVisible();
  await panel.go("History");
  await expect(panel.rows("Batches")).toHaveCount(4);
  await picture("history");
});
