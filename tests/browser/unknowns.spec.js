// Whole jobs with credentials as limited as Bitbucket's, whichever way its unknowns turn out.
import { openAccess } from "./support/access.js";
import { expect, people, test } from "./support/fixtures.js";
import { accept, check, emails, grants } from "./support/history.js";

const OTHER_WAY = {
  api_token_invites_to_repository: true,
  api_token_invites_to_group: true,
  api_token_needs_basic: true,
  oauth_invites_to_group_without_account_write: true,
  reports_scopes: true,
  invitations_count_hourly: true,
  effective_permissions_per_hour: 100,
  rate_limit_headers: true,
  repository_invitations_are_pending: true,
  version_one_answers_preflight: true,
  removing_missing_grant_succeeds: true,
  permission_filter: "ignored",
  effective_users_have_only_uuid: true,
  effective_permissions_omit_projects: true,
};

async function connectWithOAuthToken(panel, token) {
  await panel.open();
  await panel.pasteOAuthToken(token);
  await expect(panel.heading("Invite people")).toBeVisible();
}

for (const [way, switches] of Object.entries({ default: {}, switched: OTHER_WAY })) {
  test.describe(way, () => {
    test.beforeEach(async ({ panel, sandbox }) => {
      await sandbox.switches(switches);
      await connectWithOAuthToken(panel, "sandbox-oauth-token");
      await panel.openConnection();
      await panel.signIn({ token: "sandbox-api-token" });
      await expect(panel.button("Forget API token")).toBeVisible();
      await panel.link("Go back").click();
    });

    test("people are invited, seen to join, and removed", async ({ panel, sandbox }) => {
      await panel.sendBatch(emails("ana", "ben", "otto"), "acme/web", "Write");
      await panel.finished("2 sent, 1 given access");
      await accept(sandbox, "acme", "ana");
      await check(panel);
      await panel.says("2 of 3 have joined");

      await panel.more("Remove access");
      await expect(panel.rows("Changes")).toHaveText([/ana@/, /otto@/]);
      await panel.confirm("Remove access");
      await panel.finished("2 removed");
      await panel.announces("Ana and Otto no longer", "acme/web");
      expect(await grants(sandbox, "acme/web")).toEqual({});
      expect(await sandbox.mail()).toHaveLength(2);
    });

    test("an invitation to a group is sent, listed and revoked", async ({ panel, sandbox }) => {
      await panel.fill("ana@example.com", "acme/web");
      await panel.press("Add a group");
      await panel.field("Developers").check();
      await panel.sendBatch();
      await panel.finished("2 sent");
      await openAccess(panel, { tab: "Invitations" });
      await expect(panel.row("Open invitations", "ana@")).toHaveText([/developers/]);
      await panel.press("Revoke ana@example.com");
      await panel.dialog.getByRole("button", { name: /^Revoke/ }).click();
      await expect.poll(async () => (await sandbox.world()).acme.pending["ana@example.com"]).toBeUndefined();
    });
  });
}

for (const invites of [false, true]) {
  test(`a workspace's access token that ${invites ? "can" : "cannot"} invite`, async ({ panel, sandbox }) => {
    await sandbox.switches({ access_token_invites: invites });
    await connectWithOAuthToken(panel, "sandbox-access-token");
    await panel.sendBatch(people(20), "acme/web");
    await panel.says(invites ? "Finished: 20 sent." : /Blocked.*invitations blocked/);
    expect(await sandbox.mail()).toHaveLength(invites ? 20 : 0);
  });
}

for (const status of [403, 405]) {
  test(`a managed workspace that refuses with a bare ${status} stops the batch`, async ({
    panel,
    sandbox,
  }) => {
    await sandbox.switches({ managed_refusal: { status, error: "Refused" } });
    await connectWithOAuthToken(panel, "sandbox-oauth-token");
    await panel.sendBatch(people(20), "orbit/app");
    await panel.says(/Blocked.*invitations blocked/);
    expect((await sandbox.invitations()).length).toBeLessThanOrEqual(3);
  });
}
