// The Access page for workspaces of 10,000 and of 100,000 permissions.
import { people } from "../browser/support/servers.js";
import { medians, report, withPanel } from "./measure.js";

/** The workspace's three admins make it 20 for each repository. */
const PEOPLE_EACH = 17;
const slug = (number) => `repo-${`${number}`.padStart(4, "0")}`;

/** The seconds for which the page's main thread has been busy. */
async function processorTime(session) {
  const { metrics } = await session.send("Performance.getMetrics");
  return metrics.find(({ name }) => name === "ThreadTime").value;
}

async function journey(panel, sandbox, repositories) {
  await sandbox.change({ add_repositories: { workspace: "big", count: repositories } });
  const everyone = people(repositories * 4);
  for (let n = 0; n < repositories; n++) {
    const emails = Array.from(
      { length: PEOPLE_EACH },
      (_, place) => everyone[(n * PEOPLE_EACH + place) % everyone.length],
    );
    await sandbox.change({ grant: { workspace: "big", repository: slug(n), emails, permission: "write" } });
  }
  await panel.connect();
  const session = await panel.page.context().newCDPSession(panel.page);
  await session.send("Performance.enable");
  const before = await processorTime(session);
  const times = await panel.page.evaluate(async () => {
    const began = performance.now();
    location.hash = "#/access/big";
    const first = (await window.shown("td", "repo-")) - began;
    // Looking at every frame would itself count as the page's work.
    while (!document.querySelector(".page-heading").textContent.includes("Read again")) {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return { first, whole: performance.now() - began };
  });
  const processor = ((await processorTime(session)) - before) * 1000;
  const search = await panel.page.evaluate(
    async (searches) => {
      const field = document.querySelector("input[type=search]");
      let slowest = 0;
      for (const [text, selector, expected] of searches) {
        const typed = performance.now();
        Object.assign(field, { value: text }).dispatchEvent(new Event("input", { bubbles: true }));
        slowest = Math.max(slowest, (await window.shown(selector, expected)) - typed);
      }
      return slowest;
    },
    [
      ["p1999", "td", "P1999"],
      ["repo-0499", "td", "Owner"],
      ["", "span", `of ${(everyone.length + 3).toLocaleString("en")}`],
    ],
  );
  return { ...times, processor, search, requests: (await sandbox.requests("/big")).length };
}

export default async function () {
  for (const [repositories, runs] of [
    [500, 5],
    [5000, 3],
  ]) {
    const measure = () => withPanel((panel, sandbox) => journey(panel, sandbox, repositories));
    const { first, whole, processor, search, requests } = await medians(runs, measure);
    report(`First rows of ${(repositories * 20).toLocaleString("en")} permissions`, first, "ms");
    report("All of them", whole, "ms");
    report("The page's processor time for that", processor, "ms");
    report("Requests for that", requests);
    report("The slowest of three searches", search, "ms");
  }
}
