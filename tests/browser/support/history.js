// Steps that the tests of joining and of removal share.
import { expect } from "@playwright/test";

export const emails = (...names) => names.map((name) => `${name}@example.com`);

export const accept = (sandbox, workspace, ...names) =>
  sandbox.change({ accept: { workspace, emails: emails(...names) } });

export const grants = async (sandbox, repository) => {
  const [workspace, slug] = repository.split("/");
  return (await sandbox.world())[workspace].repositories[slug].grants;
};

export async function everyRow(panel) {
  await panel.go("History");
  await panel.more("Show every change");
  return panel.rows("History");
}

/** Waits for the check to end. */
export async function check(panel) {
  const asked = panel.page.waitForResponse((response) => response.url().includes("/members"));
  await panel.press("Check who has joined");
  await asked;
  await expect(panel.button("Check who has joined")).toBeVisible();
}

export async function restore(panel, content) {
  await panel.open("#/history");
  await panel.upload("Restore from JSON", "history.json", content);
}
