import { expect, test } from "./support/fixtures.js";
import { REVIEW } from "./support/panel.js";

test("the whole job can be done by keyboard alone", async ({ panel, sandbox }) => {
  const { keyboard } = panel.page;
  const tabTo = async (target) => {
    await target.waitFor();
    for (
      let presses = 0;
      presses < 40 && !(await target.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      await keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  };
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key);
  };

  await panel.open();
  await tabTo(panel.page.getByText("Use an API token"));
  await press("Enter");
  await expect(panel.field("Account email")).toBeFocused();
  await keyboard.type("roger@example.com");
  await press("Tab");
  await keyboard.type("sandbox-token\n");
  await expect(panel.heading("Invite people")).toBeFocused();

  await tabTo(panel.field("Email addresses"));
  await keyboard.type("ana@example.com\nben@example.com\ncy@example.com");
  await tabTo(panel.field("Repositories"));
  await keyboard.type("acme/mo");
  await panel.page.getByRole("option", { name: "acme/mobile" }).waitFor();
  await press("ArrowDown", "Enter", "Tab", "ArrowDown", "ArrowDown");
  await tabTo(panel.button(REVIEW));
  await press("Enter");
  await expect(panel.heading("Review")).toBeFocused();

  await tabTo(panel.checkbox("cy@example.com"));
  await press("Space");
  await panel.reviewed();
  await tabTo(panel.button("Invite 2"));
  await press("Enter");
  await expect(panel.dialog.getByRole("button", { name: "Cancel" })).toBeFocused();
  await press("Escape");
  await expect(panel.button("Invite 2")).toBeFocused();
  await press("Enter");
  await tabTo(panel.button("Send with admin access"));
  await press("Enter");
  await expect(panel.heading(/^Invit(ing|ed) \d people/)).toBeFocused();
  await expect(panel.page.getByRole("status").filter({ hasText: "Finished: 2 sent." })).toBeAttached();

  await tabTo(panel.link("ana@example.com"));
  await press("Enter");
  await expect(panel.heading("ana@example.com")).toBeFocused();
  await expect(panel.page).toHaveTitle("ana@example.com · Bitbucket Invites");
  expect((await sandbox.invitations()).sort()).toEqual([
    "ana@example.com acme/mobile admin",
    "ben@example.com acme/mobile admin",
  ]);
});

test("a key too many does not reach the next person when a section closes up", async ({ panel }) => {
  await panel.connect();
  await panel.review(
    ["email,status", "ana@example.com,Dropped", "ben@example.com,Dropped", "cy@example.com,"],
    "acme/api",
  );
  await panel.button("Include ana@example.com").press("Enter");
  await expect(panel.button("Edit ana@example.com")).toBeFocused();
  await panel.checkbox("ana@example.com").press("Space");
  await expect(panel.button("Invite 1")).toBeVisible();
  await expect(panel.checkbox("ana@example.com")).toBeFocused();
});
