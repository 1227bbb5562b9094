// For tests that need a batch in mid-flight.
import { expect } from "@playwright/test";

import { people } from "./servers.js";

/**
 * Starts a batch of `count`, lets `after` through, and returns with five calls held in flight.
 * The first call goes alone, so `after` is at least 1.
 */
export async function stall(panel, sandbox, count, after = 1) {
  await sandbox.faults({ matching: "POST", hold: true, after, times: 5 });
  await panel.sendBatch(people(count), "acme/api");
  await expect.poll(sandbox.invitations).toHaveLength(after + 5);
}

export async function expectEachOnce(sandbox, count) {
  const expected = people(count).map((address) => `${address} acme/api read`);
  expect((await sandbox.invitations()).sort()).toEqual(expected.sort());
}
