// The Access page for a workspace of 500 repositories and 10,000 permissions.
import { people } from "../browser/support/servers.js";
import { medians, report, withPanel } from "./measure.js";

const REPOSITORIES = 500;
/** The workspace's three admins make it 20 for each repository. */
const PEOPLE_EACH = 17;

async function journey(panel, sandbox) {
  await sandbox.change({ add_repositories: { workspace: "big", count: REPOSITORIES } });
  const everyone = people(2000);
  for (let n = 0; n < REPOSITORIES; n++) {
    const emails = Array.from(
      { length: PEOPLE_EACH },
      (_, place) => everyone[(n * PEOPLE_EACH + place) % everyone.length],
    );
    await sandbox.change({
      grant: { workspace: "big", repository: `repo-${`${n}`.padStart(4, "0")}`, emails, permission: "write" },
    });
  }
  await panel.connect();
  const times = await panel.page.evaluate(async () => {
    const began = performance.now();
    location.hash = "#/access/big";
    const first = (await window.shown("td", "big/repo-")) - began;
    const whole = (await window.shown("span", "10,000 permissions, read")) - began;
    const search = async (text, selector, expected) => {
      const field = Object.assign(document.getElementById("search"), { value: text });
      const typed = performance.now();
      field.dispatchEvent(new Event("input", { bubbles: true }));
      return (await window.shown(selector, expected)) - typed;
    };
    const searches = [
      await search("p1999", "td", "P1999"),
      await search("repo-0499", "td", "big/repo-0499 (Admin)"),
      await search("", "span", "of 2,003"),
    ];
    return { first, whole, search: Math.max(...searches) };
  });
  return { ...times, requests: (await sandbox.requests("/big")).length };
}

export default async function () {
  const { first, whole, search, requests } = await medians(5, () => withPanel(journey));
  report("First rows of 10,000 permissions", first, "ms");
  report("All of them", whole, "ms");
  report("Requests for that", requests);
  report("The slowest of three searches", search, "ms");
}
