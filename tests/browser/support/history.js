// Steps that the tests of joining and of removal share.
import { expect } from "@playwright/test";

export const emails = (...names) => names.map((name) => `${name}@example.com`);

export const accept = (sandbox, workspace, ...names) =>
  sandbox.change({ accept: { workspace, emails: emails(...names) } });

export const grants = async (sandbox, repository) => {
  const [workspace, slug] = repository.split("/");
  return (await sandbox.world())[workspace].repositories[slug].grants;
};

/** Searches History for what every test address has. */
export async function everyRow(panel) {
  await panel.go("History");
  await panel.field("Search").fill("@");
  return panel.rows("History");
}

/** Waits for the check to end. */
export async function check(panel) {
  const asked = panel.page.waitForResponse((response) => response.url().includes("/members"));
  const button = panel.button(/^Check (who has joined|again)$/);
  await button.click();
  await asked;
  await expect(button).toBeVisible();
}

export async function restore(panel, content) {
  await panel.open("#/history");
  await panel.upload("Restore from JSON", "history.json", content);
}
