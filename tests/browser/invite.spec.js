import { expect, test } from "./support/fixtures.js";
import { everyRow } from "./support/history.js";
import { NOTHING_SENT } from "./support/phrases.js";

test.beforeEach(({ panel }) => panel.connect());

test("an invitation is sent and opens as its detail @smoke", async ({ panel, sandbox }) => {
  await panel.invite("Ana+Git@example.com", "git clone git@bitbucket.org:acme/api.git", "Write");
  await panel.showsInvitation("Ana+Git@example.com");
  await panel.tells("invited to acme/api with Write");
  await expect(panel.link("acme/api")).toHaveAttribute("href", "https://bitbucket.org/acme/api");
  expect(await sandbox.invitations()).toEqual(["Ana+Git@example.com acme/api write"]);
  await panel.audit("detail");

  await panel.page.reload();
  await panel.says(/Ana\+Git@example.com.*Roger sent.*Account ID/);
  await expect(panel.button(/^Connected as/)).toBeHidden();
});

test("faults in the form are named, and nothing is sent or lost", async ({ panel, sandbox }) => {
  await panel.press("Send invitation");
  await panel.refuses("email address");
  await panel.refuses("repository");
  await panel.invite("ana@example", "https://github.com/acme/api");
  await expect(panel.page.getByRole("alert")).toContainText(/no ending.*bitbucket\.org/);
  await expect(panel.page.getByRole("alert")).toBeFocused();
  await expect(panel.field("Email addresses")).toHaveValue("ana@example");
  await panel.audit("form-problems");
  expect(await sandbox.invitations()).toEqual([]);
});

test("admin asks first, and an Enter too many declines", async ({ panel, sandbox }) => {
  await panel.invite("ana@example.com", "acme/api", "Admin");
  await expect(panel.dialog).toContainText(/ana@example\.com.*admin of acme\/api/);
  await panel.audit("dialog");
  await panel.page.keyboard.press("Enter");
  await expect(panel.dialog).toBeHidden();
  expect(await sandbox.invitations()).toEqual([]);
  await panel.press("Send invitation");
  await panel.confirm("Send with admin access");
  await panel.showsInvitation("ana@example.com");
  expect(await sandbox.invitations()).toEqual(["ana@example.com acme/api admin"]);
});

for (const [repository, outcome] of [
  ["acme/api", "Invited to"],
  ["acme/payroll", "Failed"],
]) {
  test(`a double click or a repeated Enter is one request (${outcome})`, async ({ panel, sandbox }) => {
    await panel.fill("ana@example.com", repository);
    await panel.button("Send invitation").dblclick();
    await panel.says(new RegExp(`${outcome}: ana@example.com|ana@example.com${outcome}`));
    await panel.go("Invite");
    await panel.fill("ben@example.com", repository);
    await panel.button("Send invitation").click({ trial: true });
    await panel.page.getByRole("radio", { name: "Read" }).focus();
    for (let press = 0; press < 3; press++) await panel.page.keyboard.press("Enter");
    await panel.says(new RegExp(`${outcome}: ben@example.com|ben@example.com${outcome}`));
    expect(await sandbox.invitations()).toHaveLength(2);
  });
}

test("each refusal says what happened, that nothing was sent, what to do, and Bitbucket's words", async ({
  panel,
  sandbox,
}) => {
  // A look-up would find two of these first.
  await sandbox.faults({ matching: "GET /2.0/repositories/", status: 403 });
  const refusals = [
    ["ana@example.invalid", "acme/api", ["not accept", "spelling", "Enter a valid email"]],
    ["ana@example.com", "acme/docs", ["is public", "Share", "HTTP 400"]],
    ["ana@example.com", "acme/payroll", ["credentials work", "not an admin", "HTTP 401"]],
    ["ana@example.com", "acme/nothing", ["cannot find", "Check the workspace", "no longer exists"]],
  ];
  for (const [address, repository, words] of refusals) {
    await panel.invite(address, repository);
    await panel.alerts(NOTHING_SENT, ...words);
    await expect(panel.field("Email addresses")).toHaveValue(address);
  }
  await sandbox.faults({ matching: "POST", status: 403, body: "<img src=x onerror=alert(1)>" });
  await panel.invite("ana@example.com", "acme/web");
  await panel.alerts("HTTP 403", "<img src=x onerror=alert(1)>");
  expect(await sandbox.mail()).toEqual([]);
  await panel.audit("form-refused");
});

test("what was typed survives an expired token and reconnecting", async ({ panel, sandbox }) => {
  await sandbox.change({ expire_token: "sandbox-token" });
  await panel.invite("ana@example.com", "acme/api", "Write");
  await panel.says("may have expired");
  await panel.link("Reconnect").click();
  await panel.signIn({ token: "sandbox-read-only" });
  await panel.press("Send invitation");
  await panel.says(/kind of credential.*Required: repository:admin/);
  await panel.disconnect();
  await panel.signIn({ token: "sandbox-spare-token" });
  await panel.press("Send invitation");
  await panel.showsInvitation("ana@example.com");
  expect((await sandbox.invitations()).at(-1)).toBe("ana@example.com acme/api write");
});

test("409 is already invited, and no failure", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 409, body: "Exists" });
  await panel.invite("ana@example.com", "acme/api");
  await panel.alerts("Already invited", "ana@example.com", "No second mail");
  await expect(panel.main).not.toContainText("Failed");
});

test("429 counts down and goes on, or can be cancelled", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 429, times: 1, headers: { "retry-after": "2" } });
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  const [refused, accepted] = await sandbox.requests("POST");
  expect(accepted.at - refused.at).toBeGreaterThanOrEqual(2000);

  await sandbox.faults({ matching: "POST", status: 429, headers: { "retry-after": "3600" } });
  await panel.go("Invite");
  await panel.invite("ben@example.com", "acme/api");
  await expect(panel.timer).toContainText(/in 59:\d\d/);
  await panel.audit("form-throttled");
  await panel.press("Cancel");
  await panel.says("Cancelled: ben@example.com");
});

test("a lost reply is Unknown, and goes again only when asked", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", lose_reply: true, times: 1 });
  await panel.invite("ana@example.com", "acme/api");
  await panel.alerts(/Unknown/, "ana@example.com", "lost", "may not");
  await panel.press("Send invitation");
  await panel.says("In history as “Unknown”");
  expect(await sandbox.invitations()).toHaveLength(1);

  await everyRow(panel);
  await panel.link("ana@example.com").click();
  await panel.showsInvitation("ana@example.com", "Unknown");
  await panel.audit("detail-unknown");
  await panel.press("Send again");
  await panel.confirm("Send again");
  await panel.says(/Already invited.*Earlier attempt: Unknown/);
  expect(await sandbox.invitations()).toHaveLength(2);
});

test("an unreachable Bitbucket is told from a lost reply", async ({ panel, sandbox }) => {
  await sandbox.stop();
  await panel.inviteAnyway("ana@example.com", "acme/api");
  await panel.alerts(/Failed/, "ana@example.com", "never reached", NOTHING_SENT);
});

test("a 2xx that cannot be read is still sent", async ({ panel, sandbox }) => {
  await sandbox.faults({ matching: "POST", status: 201, body: "<html>" });
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
});

test("a likely typo stops an early press, and can still be sent", async ({ panel, sandbox }) => {
  await panel.invite("ana@gmial.com", "acme/api");
  await panel.forecasts("gmail.com", NOTHING_SENT);
  expect(await sandbox.invitations()).toEqual([]);
  await panel.press("Send invitation");
  await panel.showsInvitation("ana@gmial.com");
});
