// Steps that the tests of the Access page and of removal share.
import { expect } from "@playwright/test";

import { emails } from "./history.js";
import { SHUT_OUT } from "./phrases.js";

export function give(sandbox, name, fullName, permission) {
  const [workspace, repository] = fullName.split("/");
  return sandbox.change({ grant: { workspace, repository, emails: emails(...[name].flat()), permission } });
}

/** Waits until the whole workspace has been read. `tab` is "Repositories" or "Invitations". */
export async function openAccess(panel, { workspace = "acme", tab } = {}) {
  await panel.go("Access");
  await expect(panel.heading("Access to acme")).toBeVisible();
  if (workspace !== "acme") await chooseWorkspace(panel, workspace);
  if (tab) await panel.go(tab);
  await expect(panel.button("Read again")).toBeVisible();
}

export async function chooseWorkspace(panel, workspace) {
  await panel.press("Choose a workspace");
  await panel.link(workspace).click();
  await expect(panel.heading(`Access to ${workspace}`)).toBeVisible();
}

/** Opens the page of the person with this address. */
export const openPerson = (panel, name, workspace = "acme") =>
  panel.open(`#/access/${workspace}/people/${name}@example.com`);

/** Opens the confirmation for the person with this address. */
export async function removeAll(panel, name, workspace) {
  await openPerson(panel, name, workspace);
  await expect(panel.rows("Sources of access").first()).toBeVisible();
  await panel.press("Remove all access");
}

export const addToGroup = (sandbox, group, ...names) =>
  sandbox.change({ add_to_group: { workspace: "acme", group, emails: emails(...names) } });

/** Expects the page to report that the person with this name has lost all access to the workspace. */
export const expectShutOut = (panel, name, workspace = "acme") => panel.announces(name, SHUT_OUT, workspace);
