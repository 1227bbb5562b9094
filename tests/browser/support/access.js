// Steps that the tests of the Access page and of removal share.
import { expect } from "@playwright/test";

import { emails } from "./history.js";
import { SHUT_OUT } from "./phrases.js";

export function give(sandbox, name, fullName, permission) {
  const [workspace, repository] = fullName.split("/");
  return sandbox.change({ grant: { workspace, repository, emails: emails(...[name].flat()), permission } });
}

/** The page that is being left may have a "Search" and an "Export CSV" too, so wait until it is gone. */
async function goToAccess(panel) {
  await panel.go("Access");
  await expect(panel.heading("Access")).toBeVisible();
}

/** Waits until the whole workspace has been read. */
export async function openAccess(panel, workspace) {
  await goToAccess(panel);
  if (workspace) await panel.field("Workspace").selectOption({ label: workspace });
  await expect(panel.button("Export CSV")).toBeVisible();
}

/** Opens the confirmation for the person with this address. */
export async function removeAll(panel, name) {
  await goToAccess(panel);
  await panel.field("Search").fill(`${name}@example.com`);
  await panel.press("Remove all access");
}

/** Expects the page to report that the people with these names have lost all access to the workspace. */
export const expectShutOut = (panel, names, workspace = "acme") =>
  panel.notes(`${names} ${SHUT_OUT}`, workspace);
