// The panel as an admin sees it: by roles and labels.
import { readFile } from "node:fs/promises";

import { expect } from "@playwright/test";
import axe from "axe-core";

/** The review's one button, while it has something to do. */
export const SEND = /^(Invite|Give access to|Move|Lower|Remove) \d/;

/** The form's button for a list. */
export const REVIEW = /^Review( [\d,]+ (person|people))?$/;

const WCAG_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/** Expects one of `elements` to contain all of `parts`, in any order. A string matches in any case. */
function expectOneWith(elements, parts) {
  const matching = parts.reduce((found, hasText) => found.filter({ hasText }), elements);
  return expect(matching.first()).toBeAttached();
}

export class Panel {
  constructor(page, url) {
    Object.assign(this, { page, url, main: page.getByRole("main"), dialog: page.getByRole("dialog") });
    this.forecast = page.locator(".forecast");
    this.timer = page.getByRole("timer");
  }

  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  link = (name) => this.page.getByRole("link", { name, exact: true });
  field = (label) => this.page.getByLabel(label, { exact: true });
  checkbox = (name) => this.page.getByRole("checkbox", { name });
  heading = (name) => this.page.getByRole("heading", { name, exact: true });
  rows = (table) => this.page.getByRole("table", { name: table, exact: true }).locator("tbody tr");
  row = (table, text) => this.rows(table).filter({ hasText: text });
  press = (name) => this.button(name).click();
  confirm = (name) => this.dialog.getByRole("button", { name, exact: true }).click();
  choose = (name) => this.page.getByRole("radio", { name, exact: true }).check();
  open = (hash = "") => this.page.goto(`${this.url}${hash}`);
  go = (name) => this.page.getByRole("navigation").getByRole("link", { name }).click();
  says = (text) => expect(this.main).toContainText(text);

  /** Waits for the last wasm file. Call this before stopping the server that the panel comes from. */
  downloaded = () =>
    expect
      .poll(() => this.page.evaluate(() => performance.getEntries().map(({ name }) => name)))
      .toContainEqual(expect.stringContaining("invites-pages-"));

  // These find a message by its role and by a few words or data, so that it can be reworded.
  alerts = (...parts) => expectOneWith(this.main.getByRole("alert"), parts);
  announces = (...parts) => expectOneWith(this.main.getByRole("status"), parts);
  /** Expects a boxed message, whether or not it is an alert. */
  notes = (...parts) => expectOneWith(this.main.locator(".notice"), parts);
  /** Expects a paragraph, which may be folded away. */
  tells = (...parts) => expectOneWith(this.main.locator("p"), parts);
  /** Expects an entry in the summary of what stops a form from being sent. */
  refuses = (...parts) => expectOneWith(this.main.getByRole("alert").getByRole("link"), parts);

  /** Expects the form to have read this many people, and to have left this many out. */
  counted = (people, leftOut) => this.says(new RegExp(`${people} (person|people)\\D+${leftOut} left out`));

  progress = (done, total) =>
    expect(this.main.getByRole("progressbar", { name: new RegExp(`^${done} of ${total} `) })).toBeVisible();

  tab = (name) => this.button(new RegExp(`^${name} \\d`));

  async pausedAt(done, total) {
    await expect(this.heading("Paused")).toBeVisible();
    await this.progress(done, total);
  }

  /** Unfolds what `summary` names, unless it is open. */
  async unfold(summary) {
    const element = this.page.locator("summary").filter({ hasText: summary }).last();
    if (!(await element.evaluate((node) => node.parentElement.open))) await element.click();
  }

  /** The token form is behind a button on the connect page, and may be folded elsewhere. */
  async openTokenForm() {
    const name = /^Use an(other)? API token$/;
    const summary = this.page.locator("summary").filter({ hasText: name });
    await this.button(name).or(summary).or(this.button("Connect")).first().waitFor();
    if (await this.button(name).isVisible()) await this.press(name);
    else if (await summary.isVisible()) await this.unfold(name);
  }

  async disconnect() {
    await this.press(/^Connected as/);
    await this.press("Disconnect");
  }

  async openConnection() {
    await this.press(/^Connected as/);
    await this.link("Connection").click();
  }

  /** Expects the page of one invitation, with this name or address as its title and this badge. */
  async showsInvitation(person, state = "Sent") {
    await expect(this.heading(person)).toBeVisible();
    await expect(this.main.getByRole("status").locator(".badge")).toHaveText(state);
  }

  /** Waits until the form's look-up has ended, and expects its sentence to have all of `parts`. */
  async forecasts(...parts) {
    await expect(this.forecast).toContainText(/\w/);
    await expect(this.forecast).not.toContainText("Checking");
    await expectOneWith(this.forecast, parts);
  }

  /** Fills in the form, and sends it in spite of the warning that it shows. */
  async inviteAnyway(...form) {
    await this.fill(...form);
    await this.forecasts();
    await expect(this.forecast.locator(".warning")).toBeVisible();
    await this.press("Send invitation");
  }

  /** Presses a button of the page's menu. */
  async more(name) {
    await this.press("More");
    await this.press(name);
  }

  async signIn({ email = "roger@example.com", token = "sandbox-token", keep = false } = {}) {
    await this.openTokenForm();
    await this.field("Account email").fill(email);
    await this.field("API token").fill(token);
    await this.checkbox("Keep me connected").setChecked(keep);
    await this.press("Connect");
  }

  async pasteOAuthToken(token) {
    await this.openTokenForm();
    await this.choose("OAuth");
    await this.field("OAuth access token").fill(token);
    await this.press("Connect");
  }

  async connect(options) {
    await this.open();
    await this.signIn(options);
    await expect(this.heading("Invite people")).toBeVisible();
  }

  async fill(addresses, repositories, permission) {
    const [box, opener] = [this.field("Email addresses"), this.button("Add more")];
    await box.or(opener).waitFor();
    if (addresses.length > 0 && (await opener.isVisible())) await opener.click();
    if (await opener.isHidden()) await box.fill([addresses].flat().join("\n"));
    await this.field("Repositories").fill(repositories);
    await this.field("Repositories").blur();
    if (permission) await this.choose(permission);
  }

  async invite(...form) {
    await this.fill(...form);
    await this.press("Send invitation");
  }

  /** Opens the review and waits for its look-ups. */
  async review(...form) {
    if (form.length > 0) await this.fill(...form);
    await this.press(REVIEW);
    await this.reviewed();
  }

  async reviewed() {
    await expect(this.button("Compare again")).toBeVisible();
    await expect(this.main).not.toContainText("Comparing with");
  }

  /** The people in the review: all that are shown, or those of the section whose heading has `title`. */
  lines(title = "") {
    const sections = this.page.getByRole("table", { name: "People", exact: true }).getByRole("rowgroup");
    const has = this.page.getByRole("rowheader").filter({ hasText: title });
    return sections.filter({ has }).locator("tr:not(:has(th))");
  }

  line = (text) => this.lines().filter({ hasText: text });

  async match() {
    await this.checkbox("Match this list").check();
    await this.reviewed();
  }

  /** Edits a person in the review. `permissions` has "Read" or "Leave out", say, by repository. */
  async edit(address, permissions) {
    await this.press(`Edit ${address}`);
    for (const [repository, label] of Object.entries(permissions)) {
      await this.field(`Permission for ${address} on ${repository}`).selectOption(label);
    }
    await this.press("Save");
    await this.reviewed();
  }

  /** One of the review's problems, by a part of its title. */
  problem = (title) => this.page.getByRole("group", { name: title });

  /** Opens the review's editor with the button `opener`, and saves another address. */
  async correct(opener, address) {
    await this.press(opener);
    await this.field("Corrected address").fill(address);
    await this.press("Save");
    await this.reviewed();
  }

  /** For the one workspace that the form or the review names. */
  async useOrganisation() {
    await this.page.getByText("How new people join").click();
    await this.choose("No");
  }

  send = () => this.press(SEND);

  async sendBatch(...form) {
    await this.review(...form);
    await this.send();
  }

  finished = (tally) => this.says(`Finished: ${tally}.`);

  async download(name) {
    await this.button(name).or(this.button("More")).first().waitFor();
    if (await this.button(name).isHidden()) await this.press("More");
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return readFile(await download.path());
  }

  upload = (label, name, content) =>
    this.field(label).setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

  /** Everything that the panel has put in any kind of storage. */
  stored = () =>
    this.page.evaluate(async () => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const stores = {};
      for (const { name } of await indexedDB.databases()) {
        const database = await done(indexedDB.open(name));
        for (const store of database.objectStoreNames) {
          stores[store] = await done(database.transaction(store).objectStore(store).getAll());
        }
        database.close();
      }
      return {
        ...stores,
        local: { ...localStorage },
        session: { ...sessionStorage },
        cookie: document.cookie,
      };
    });

  /**
   * Checks this state against WCAG 2.2 AA and for overflow, light and dark, at 1280 px, at that
   * width zoomed to 200%, and at 360 px. Saves screenshots if SCREENSHOTS names a folder.
   */
  async audit(name) {
    const { page } = this;
    await page.evaluate(axe.source);
    for (const [width, colorScheme] of [
      [360, "light"],
      [360, "dark"],
      [640, "light"],
      [1280, "dark"],
      [1280, "light"],
    ]) {
      await page.setViewportSize({ width, height: 720 });
      await page.emulateMedia({ colorScheme });
      const found = await page.evaluate(async (runOnly) => {
        const { violations } = await window.axe.run({ runOnly, preload: false, resultTypes: ["violations"] });
        const sticksOut = (element) =>
          element.checkVisibility() &&
          !element.parentElement.closest(".scrolls") &&
          element.getBoundingClientRect().right > innerWidth + 1;
        return [
          ...violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
          ...[...document.querySelectorAll("body *")]
            .filter(sticksOut)
            .map((element) => `overflow: ${element.cloneNode().outerHTML}`),
          ...(document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : []),
        ];
      }, WCAG_AA);
      expect(found, `${name} at ${width} px, ${colorScheme}`).toEqual([]);
      if (process.env.SCREENSHOTS) {
        await page.screenshot({
          path: `${process.env.SCREENSHOTS}/${name}-${width}-${colorScheme}.png`,
          fullPage: true,
        });
      }
    }
  }
}
