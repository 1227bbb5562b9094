// Each test gets its own sandbox and proxy, and fails on any console error or CSP violation.
import { writeFile } from "node:fs/promises";

import { test as base, expect } from "@playwright/test";

import { Panel } from "./panel.js";
import { startProxy, startSandbox, startStaticHost } from "./servers.js";

export { expect };
export { people } from "./servers.js";

/** Chromium itself logs every 4xx and 5xx, and the API's refusals are what many tests are about. */
const API_REFUSAL =
  /^Failed to load resource: the server responded with a status.* \S+\/(1\.0|2\.0|admin|site)\//;

async function stopping(server, use) {
  await use(server);
  await server.stop();
}

export const test = base.extend({
  config: [{}, { option: true }],
  orgInvites: [true, { option: true }],
  /** Whether the proxy has an OAuth client. */
  oauth: [false, { option: true }],
  /** Whether the sandbox's invitees accept by themselves. */
  demo: [false, { option: true }],

  sandbox: async ({ demo }, use) => stopping(await startSandbox(demo ? ["--demo"] : []), use),
  // eslint-disable-next-line no-empty-pattern -- Playwright demands the pattern
  host: async ({}, use) => stopping(await startStaticHost(), use),

  /** The proxy. Playwright has an option of its own by that name. */
  relay: async ({ sandbox, config, orgInvites, oauth }, use, testInfo) => {
    const file = testInfo.outputPath("config.json");
    await writeFile(file, JSON.stringify(config));
    await stopping(
      await startProxy(
        sandbox.url,
        ["--panel-config", file, ...(orgInvites ? ["--enable-org-invites"] : [])],
        { oauth },
      ),
      use,
    );
  },

  /** A test that provokes a browser message on purpose adds its pattern here. */
  expectedErrors: [
    async ({ context }, use) => {
      const [errors, expected] = [[], [API_REFUSAL]];
      context.on(
        "console",
        (message) => message.type() === "error" && errors.push(`${message.text()} ${message.location().url}`),
      );
      context.on("weberror", (event) => errors.push(`${event.error()}`));
      context.on(
        "request",
        (request) =>
          /^(blob:)?https?:\/\/127\.0\.0\.1:/.test(request.url()) ||
          errors.push(`request to ${request.url()}`),
      );
      await context.addInitScript(() =>
        addEventListener("securitypolicyviolation", (event) =>
          console.error(`CSP: ${event.violatedDirective}`),
        ),
      );
      await use(expected);
      expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual([]);
    },
    { auto: true },
  ],

  panel: async ({ page, relay }, use) => {
    await use(new Panel(page, `${relay.url}/`));
    // Before the servers stop, so that their going is not logged as an error.
    await Promise.all(
      page
        .context()
        .pages()
        .map((tab) => tab.close()),
    );
  },

  /** Opens another tab of the same browser. */
  newTab: async ({ context, panel }, use) => use(async () => new Panel(await context.newPage(), panel.url)),
});
