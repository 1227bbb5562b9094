import { defineConfig } from "@playwright/test";

import { launchOptions } from "./tests/browser/support/servers.js";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/browser-tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  maxFailures: 10,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: { launchOptions, locale: "en-GB", timezoneId: "America/New_York", actionTimeout: 15_000 },
});
