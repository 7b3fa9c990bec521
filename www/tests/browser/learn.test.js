// The first screen, and the ways between a tab, its lesson and the manual.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";
import { newPage, openPage, openTab, settled, shows, site } from "../support/browser.js";

const TABS = {
  "btrfs pool": "btrfs",
  Placement: "placement",
  Files: "files",
  Partitions: "partitions",
};

test("the command is folded at first, and is shown whole with what it does", async (t) => {
  const page = await openPage(t, { width: 360, hasTouch: true });
  const command = page.getByRole("group", { name: "the command" });
  assert.equal(await command.isVisible(), false);
  await page.getByText("Paste your own pool").tap();
  await shows(page, ".paste", "It needs root, and changes nothing.");
  assert.equal(await command.textContent(), readFileSync(inRoot("crate/btrfs/src/gather.txt"), "utf8").trimEnd());
  assert(
    await command.evaluate((node) => node.scrollWidth <= node.clientWidth && node.scrollHeight <= node.clientHeight),
  );
});

for (const [tab, name] of Object.entries(TABS)) {
  test(`${tab} leads to its page of the manual and to its lesson, and both lead back`, async (t) => {
    const page = await openPage(t, { tab });
    for (const [link, folder] of [
      ["Help", "manual"],
      ["Learn the idea", "learn"],
    ]) {
      await page.getByRole("link", { name: link }).press("Enter");
      await page.waitForURL(`${site.url}${folder}/${name}.html`);
      await page.getByRole("link", { name: `Open the ${tab} tab` }).click();
      await page.getByRole("tab", { name: tab, selected: true }).waitFor();
    }
  });

  test(`every figure of the lesson for ${tab} comes alive, and fits a phone`, async (t) => {
    const page = await newPage(t, { width: 360 });
    await page.goto(`${site.url}learn/${name}.html`);
    const figures = await page.locator("disk-fit").all();
    assert(figures.length >= 3 && figures.length <= 6);
    for (const figure of figures) {
      await figure.scrollIntoViewIfNeeded();
      await figure.locator('.outcome[aria-busy="false"]').waitFor({ state: "attached" });
      assert.equal(await figure.locator(".note.is-error").count(), 0);
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  });
}

test("the work is still there after a visit to the manual", async (t) => {
  const page = await openPage(t);
  await page.getByRole("textbox", { name: "Size of sdb" }).fill("6");
  await shows(page, ".figure", /^7.98/);
  await page.getByRole("link", { name: "Help" }).click();
  await page.getByRole("link", { name: "Open the btrfs pool tab" }).click();
  await settled(page);
  await shows(page, ".figure", /^7.98/);
});

test("the first figure of a lesson can be dragged on a phone as it opens", async (t) => {
  for (const name of ["btrfs", "placement"]) {
    const page = await newPage(t, { viewport: { width: 360, height: 740 } });
    await page.goto(`${site.url}learn/${name}.html`);
    await page.locator("disk-fit").first().getByRole("slider").first().waitFor();
  }
});

test("opening a panel that replaces the picture keeps its controls in view", async (t) => {
  const page = await openPage(t, { tab: "Placement", viewport: { width: 1280, height: 720 } });
  await page.evaluate(() => scrollTo(0, 400));
  await openTab(page, "Step through");
  const { y } = await page.getByRole("button", { name: "Play" }).boundingBox();
  assert(y > 0 && y < 680, `Play is at ${y}`);
});
