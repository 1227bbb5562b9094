import { readFileSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";

const DOCUMENTED = readFileSync("tests/fixtures/invitation.json", "utf8");

async function show(panel, json) {
  await panel.open("#/open");
  await panel
    .field("Invitation JSON")
    .fill(typeof json === "string" ? json : JSON.stringify({ email: "a@example.com", ...json }));
  await panel.press("Show invitation");
}

test("the documented reply shows every field, with its JSON to copy and download", async ({
  panel,
  context,
  expectedErrors,
}) => {
  expectedErrors.push(/^request to https:\/\/avatar-management/);
  const referrers = [];
  await context.route("https://*.atl-paas.net/**", (route) => {
    referrers.push(route.request().headers().referer);
    return route.fulfill({ contentType: "image/png", body: "not a picture" });
  });
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await panel.open("#/open");
  await panel.audit("open");
  await panel.upload("Choose a file", "reply.json", DOCUMENTED);
  await expect(panel.heading("john@example.com")).toBeVisible();
  await panel.says(/roger\/ramjet with Write.*Roger sent.*10 Jan 2011, 19:03/);
  await panel.page.reload();
  await panel.says("2011-01-11 01:03:31 in Amsterdam");
  await expect(panel.page.locator("details").getByRole("term", { includeHidden: true })).toHaveCount(
    5 + 7 + 21,
  );
  await expect.poll(() => referrers.length).toBeGreaterThan(0);
  expect(referrers.filter(Boolean)).toEqual([]);
  await expect(panel.page.locator(".avatar img")).toHaveCount(0);
  await expect(panel.page.locator(".avatar")).toHaveText(["J", "R"], { useInnerText: true });

  for (const summary of await panel.page.locator("summary").all()) await summary.click();
  await panel.audit("detail-unfolded");
  await panel.press("Copy JSON");
  await panel.says("Copied.");
  expect(await panel.page.evaluate(() => navigator.clipboard.readText())).toBe(DOCUMENTED.trim());
  expect(`${await panel.download("Download JSON")}`).toBe(DOCUMENTED.trim());
});

test("Amsterdam times follow its clock changes, and UTC times do not", async ({ panel }) => {
  for (const [key, written, instant] of [
    ["sent_on", "2026-07-01 12:00:00", "2026-07-01T10:00"],
    ["sent_on", "2026-03-29 01:59:00", "2026-03-29T00:59"],
    ["sent_on", "2026-03-29 03:00:00", "2026-03-29T01:00"],
    ["sent_on", "2026-10-25T03:00:00.123456", "2026-10-25T02:00"],
    ["utc_sent_on", "2026-07-01 12:00:00", "2026-07-01T12:00"],
    ["utc_sent_on", "2012-07-19 16:22:51+00:00", "2012-07-19T16:22"],
  ]) {
    await show(panel, { [key]: written });
    await expect(panel.page.locator("time")).toHaveAttribute("datetime", new RegExp(`^${instant}`));
  }
});

test("odd and hostile fields stay text, and load nothing", async ({ panel }) => {
  await show(panel, {
    sent_on: "2026-99-99 99:99:99",
    permission: null,
    novel: [1, { a: 2 }],
    invited_by: { first_name: "<b>Ro</b>", last_name: "Ger", avatar: "https://evil.example/track.png" },
    repository: {
      website: "javascript:alert(1)",
      fork_of: { name: "parent", website: "https://example.com/" },
    },
  });
  await panel.says(/a@example.com.*a repository.*<b>Ro<\/b> Ger/);
  await panel.says(/\[1,{"a":2}\].*parent.*javascript:alert\(1\).*2026-99-99 99:99:99/);
  const links = await panel.main.locator("a[target]").evaluateAll((all) => all.map((link) => link.href));
  expect(links).toEqual(["https://evil.example/track.png", "https://example.com/"]);
  await expect(panel.main.locator("img, b")).toHaveCount(0);
});

test("what is no invitation is refused and kept, and unknown URLs say so", async ({ panel }) => {
  await show(panel, "{oops");
  await panel.says("That is not JSON");
  await expect(panel.field("Invitation JSON")).toHaveValue("{oops");
  for (const [hash, text] of [
    ["#/invitation/x", "no record of this invitation"],
    ["#/batch/x", "no record of this batch"],
    ["#/x/y/z", "Page not found"],
  ]) {
    await panel.open(hash);
    await panel.says(text);
    await panel.audit(`missing-${hash.split("/")[1]}`);
  }
});
