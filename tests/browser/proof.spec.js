// The panel reports only what it can be sure of, whatever stands between it and Bitbucket.
import { expect, people, test } from "./support/fixtures.js";

/** From the eleventh invitation on, a gateway answers everything with its sign-in page. */
async function installGateway(page) {
  const gateway = { passes: 10 };
  await page.route(/\/(1\.0|2\.0|healthz)/, (route) => {
    if (gateway.passes === 0) {
      return route.fulfill({ contentType: "text/html", body: "<title>Sign in</title>" });
    }
    if (route.request().method() === "POST") gateway.passes -= 1;
    return route.fallback();
  });
  return gateway;
}

/** Makes the proxy look like its first release, which knows nothing of request ids. */
const hideRequestIds = (page) =>
  page.route("**/healthz", async (route) => {
    const { service, upstream } = await (await route.fetch()).json();
    await route.fulfill({ json: { service, upstream } });
  });

for (const release of ["this", "the first"]) {
  test(`a gateway's sign-in page is never Sent, with ${release} release of the proxy`, async ({
    panel,
    sandbox,
  }) => {
    if (release === "the first") await hideRequestIds(panel.page);
    const gateway = await installGateway(panel.page);
    await panel.connect();
    await panel.sendBatch(people(60), "acme/api");
    await panel.says("Something other than invites-proxy answers");
    gateway.passes = Infinity;
    await panel.says("Finished");

    const received = (await sandbox.invitations()).map((line) => line.split(" ")[0]);
    const records = (await panel.stored()).records.map((text) => JSON.parse(text));
    const sent = records.filter(({ outcome }) => outcome.status === "sent").map(({ address }) => address);
    expect(received).toEqual(expect.arrayContaining(sent));
    expect(new Set(received).size).toBe(received.length);
    expect(sent.length).toBeGreaterThanOrEqual(50);
  });
}

test("a panic says what happened, and history is whole afterwards", async ({
  panel,
  sandbox,
  expectedErrors,
}) => {
  expectedErrors.push(/unreachable|CSP: |Content Security Policy/);
  await panel.connect({ keep: true });
  await panel.invite("ana@example.com", "acme/api");
  await panel.showsInvitation("ana@example.com");
  await panel.page.evaluate(() => {
    const original = crypto.getRandomValues.bind(crypto);
    crypto.getRandomValues = (bytes) => {
      if (new Error().stack.includes("wasm")) throw new Error("broken");
      return original(bytes);
    };
  });
  await panel.go("Access");
  await expect(panel.heading("The panel has stopped")).toBeFocused();
  await panel.says(/history is safe.*random numbers/s);
  await panel.audit("crashed");
  await panel.press("Reload");
  await expect(panel.heading("Access to acme")).toBeVisible();
  expect((await panel.stored()).records).toHaveLength(1);
  expect(await sandbox.invitations()).toHaveLength(1);
});
