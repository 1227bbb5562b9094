// One person, sent straight from the form, and the page of their invitation.
import { give } from "./support/access.js";
import { expect, test } from "./support/fixtures.js";
import { accept, emails, grants } from "./support/history.js";
import { NOTHING_SENT } from "./support/phrases.js";

const writes = async (sandbox) => (await sandbox.requests()).filter(({ method }) => method !== "GET");

test.describe("as a workspace admin", () => {
  test.beforeEach(({ panel }) => panel.connect({ keep: true }));

  test("Send waits for a slow look-up, and does not mail an admin a lower permission", async ({
    panel,
    sandbox,
  }) => {
    await sandbox.faults({ matching: "/members", delay_ms: 3000 });
    await panel.invite("noor@example.com", "acme/api", "Write");
    await panel.says(/already has Admin|Invited by/);
    expect(await writes(sandbox)).toEqual([]);
    await panel.forecasts("Noor", "Admin", "directly", NOTHING_SENT);
    await expect(panel.heading("Invite people")).toBeVisible();
    await panel.audit("form-has-access");
  });

  test("an early press shows that it is checking, and goes on by itself", async ({ panel, sandbox }) => {
    await sandbox.faults({ matching: "/members", hold: true, times: 1 });
    await panel.invite("Ana Lee <ana@example.com>", "acme/api", "Write");
    await panel.announces("Checking");
    await expect.poll(() => sandbox.requests("/members")).toHaveLength(1);
    expect(await writes(sandbox)).toEqual([]);
    await sandbox.release();
    await panel.showsInvitation("Ana Lee");
    await panel.says("not joined");
    await panel.audit("invitation");
    expect(await sandbox.invitations()).toEqual(["ana@example.com acme/api write"]);
  });

  test("a press is withdrawn by changing the form, or by leaving it", async ({ panel, sandbox }) => {
    await sandbox.faults({ matching: "/members", hold: true, times: 1 });
    await panel.invite("ana@example.com", "acme/api", "Read");
    await expect.poll(() => sandbox.requests("/members")).toHaveLength(1);
    await panel.choose("Write");
    await sandbox.release();
    await panel.forecasts("Write");

    await sandbox.faults({ matching: "/members", hold: true, times: 1 });
    await panel.invite("ben@example.com", "acme/api");
    await expect.poll(async () => JSON.stringify(await sandbox.requests("/members"))).toContain("ben@");
    await panel.go("History");
    await sandbox.release();
    await panel.go("Invite");
    await panel.forecasts("ben@example.com");
    expect(await writes(sandbox)).toEqual([]);
  });

  test("a quick Send stops at the Free plan's limit, and a second press sends", async ({
    panel,
    sandbox,
  }) => {
    await give(sandbox, ["a", "b", "c", "d"], "roger/ramjet", "read");
    await panel.invite("ana@example.com", "roger/ramjet");
    await panel.says(/Nothing was sent|Invited by/);
    expect(await writes(sandbox)).toEqual([]);
    await panel.forecasts("Free plan", "5 members");
    await panel.audit("form-warning");
    await panel.press("Send invitation");
    await panel.showsInvitation("ana@example.com");
  });

  test("a look-up that fails for a passing reason is a warning", async ({ panel, sandbox }) => {
    await sandbox.faults({ matching: "/members", status: 503 });
    await panel.invite("ana@example.com", "acme/api");
    await panel.forecasts("503", NOTHING_SENT);
    expect(await writes(sandbox)).toEqual([]);
    await panel.press("Send invitation");
    await panel.showsInvitation("ana@example.com");
  });

  test("the sentence names what a member has and from where, and gives them more at once", async ({
    panel,
    sandbox,
  }) => {
    await sandbox.change({
      add_to_group: { workspace: "acme", group: "developers", emails: emails("otto") },
    });
    for (const [name, has] of [
      ["otto", /Write.*group Developers/],
      ["sam", /Admin.*workspace admin/],
    ]) {
      await panel.invite(`${name}@example.com`, "acme/api", "Write");
      await panel.forecasts("already", has, NOTHING_SENT);
    }
    expect(await writes(sandbox)).toEqual([]);
    await panel.fill("maria@example.com", "acme/api");
    await panel.forecasts(/Maria.*Write.*no email.*Read/);
    await panel.press("Send invitation");
    await panel.showsInvitation("maria@example.com", "Given access");
    expect((await grants(sandbox, "acme/api"))["maria@example.com"]).toBe("write");
    expect(await sandbox.mail()).toEqual([]);
  });

  test("an answer that has grown old is read again before it is relied on", async ({ panel, sandbox }) => {
    await panel.fill("ana@example.com", "acme/api", "Write");
    await panel.forecasts("email");
    await give(sandbox, "ana", "acme/api", "admin");
    await panel.page.clock.setSystemTime(Date.now() + 120_000);
    await panel.press("Send invitation");
    await panel.forecasts("already has Admin");
    expect(await writes(sandbox)).toEqual([]);
  });

  test("someone who has been invited is invited again only on request", async ({ panel, sandbox }) => {
    await panel.invite("ana@example.com", "acme/api");
    await panel.showsInvitation("ana@example.com");
    await panel.link("Invite someone else").click();
    await panel.invite("ana@example.com", "acme/api");
    await panel.forecasts("already", NOTHING_SENT);
    expect(await sandbox.invitations()).toHaveLength(1);
    await panel.press("Invite them again");
    await panel.press("Send invitation");
    await expect.poll(sandbox.invitations).toHaveLength(2);
  });

  test("the page stops saying Joined once the access is removed, in this tab or another", async ({
    panel,
    sandbox,
    newTab,
  }) => {
    await panel.invite("ana@example.com", "acme/api", "Write");
    await panel.says("Invited by");
    const url = panel.page.url();
    await accept(sandbox, "acme", "ana");
    await panel.press(/^Check (again|who has joined)/);
    await panel.says("Joined");
    const other = await newTab();
    await other.connect();
    await other.page.goto(url);
    await other.press(/^Remove (from|access)/);
    await other.confirm("Remove access");
    await other.finished("1 removed");
    await other.page.goto(url);
    for (const tab of [other, panel]) {
      await tab.says("Invited by");
      await expect(tab.main).not.toContainText("Joined");
      await tab.showsInvitation("ana@example.com", "No direct access");
    }
    await panel.audit("invitation-removed");
    const [invitation] = (await panel.stored()).records.map((json) => JSON.parse(json));
    expect(invitation.check.finding).toEqual({ joined: { access: "write" } });
  });

  test("the page does not check while it is out of view", async ({ panel, sandbox }) => {
    await panel.page.clock.install();
    await panel.page.reload();
    await panel.invite("ana@example.com", "acme/api");
    await panel.says("not joined");
    const setHidden = (value) =>
      panel.page.evaluate(
        (value) => void Object.defineProperty(document, "hidden", { value, configurable: true }),
        value,
      );
    await setHidden(true);
    const before = (await sandbox.requests()).length;
    await accept(sandbox, "acme", "ana");
    await panel.page.clock.runFor(20_000);
    await panel.showsInvitation("ana@example.com");
    expect(await sandbox.requests()).toHaveLength(before);
    await setHidden(false);
    await panel.showsInvitation("ana@example.com", "Joined");
  });
});

for (const refusal of ["forbidden", "bad_request", "empty", 503]) {
  test(`someone who is no workspace admin sends with one early press (${refusal})`, async ({
    panel,
    sandbox,
  }) => {
    if (refusal === 503) await sandbox.faults({ matching: "/members", status: 503, times: 1 });
    else await sandbox.switches({ member_filter_refusal: refusal });
    await sandbox.change({ set_admin: { workspace: "acme", is_admin: false } });
    await panel.connect();
    await panel.invite("ana@example.com", "acme/api");
    await panel.showsInvitation("ana@example.com");
    await panel.go("Invite");
    await panel.fill("ben@example.com", "acme/api");
    await panel.forecasts("could not", "member of acme");
  });
}
