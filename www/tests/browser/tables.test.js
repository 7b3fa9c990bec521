import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";
import { instanceOf, openFile, openPage, paste, settled, shows } from "../support/browser.js";

const tab = "Placement";

test("a table applies at once, shows its reading, and is corrected by one click", async (t) => {
  const page = await openPage(t);
  await paste(page, "Model\tSize\tDrives\nRed\t4 TB\t3\nExos\t16 TB\t2\nTotal\t44 TB\t5\n");
  await shows(page, ".reading", "Read 5 btrfs disks, 44 TB in all");
  await shows(page, ".reading .is-left-out", "Total");
  await page.getByLabel("Read line 3").uncheck();
  await shows(page, ".reading", "12 TB in all");
  await page.getByLabel("Role of Drives").selectOption({ label: "Not used" });
  await shows(page, ".reading", "4 TB in all");
  assert.equal((await instanceOf(page)).devices.length, 1);
});

test("a doubt stands beside the figure and in the instance, until one click corrects it", async (t) => {
  const page = await openPage(t, { tab });
  await paste(page, "Title,Views,Likes\nHeist,120,90\nNoir,40,35\n");
  await shows(page, ".figure", "of 160 clients");
  await shows(page, ".findings .is-warning", "“Likes” has figures that were not used.");
  assert.equal((await instanceOf(page)).assumed.length, 1);
  await page.locator(".findings .corrections button", { hasText: "Likes" }).click();
  await shows(page, ".figure", "of 125 clients");
  assert.equal((await instanceOf(page)).assumed, undefined);
  await page.getByRole("button", { name: "Undo my corrections" }).click();
  await shows(page, ".figure", "of 160 clients");
});

test("a table with two columns for one role asks, and changes nothing until a button or a menu answers", async (t) => {
  const page = await openPage(t, { tab });
  const before = await instanceOf(page);
  await paste(page, "Title,Views,Plays\nHeist,120,90\nNoir,40,35\n");
  await shows(page, ".reading", "Choose the column that gives the demand");
  await shows(page, ".reading tbody", "Heist");
  assert.deepEqual(await instanceOf(page), before);
  await page.getByRole("button", { name: "Take the demand from “Plays”: 2 items, 125 clients in all" }).click();
  await shows(page, ".figure", "of 125 clients");
  assert.equal((await instanceOf(page)).assumed, undefined);
  await page.getByRole("button", { name: "Undo my corrections" }).click();
  await page.getByLabel("Role of Views").selectOption({ label: "Demand" });
  await shows(page, ".figure", "of 160 clients");
});

test("the open tab decides what a table lists, and a warning offers the other kind", async (t) => {
  const page = await openPage(t);
  await paste(page, "Partition,Size\nboot,1 GiB\nroot,50 GiB\n");
  await shows(page, ".reading", "2 btrfs disks");
  await page.getByRole("button", { name: "Read as partitions to add" }).click();
  await shows(page, ".figure", "2 partitions");
});

test("the module for workbooks is fetched only when one is opened, and a sheet can be chosen", async (t) => {
  const page = await openPage(t);
  const fetchesSheets = () => page.evaluate(() => performance.getEntries().some(({ name }) => /sheets-/.test(name)));
  assert(!(await fetchesSheets()));
  await openFile(page, "shelf.xlsx", readFileSync(inRoot("www/tests/recorded/tables/shelf.xlsx")));
  await shows(page, ".reading", "44 TB in all");
  assert(await fetchesSheets());
  await page.getByLabel("Sheet", { exact: true }).selectOption("Films");
  await shows(page, ".figure", "of 1,500 clients");
});

test("rows pasted into a cell fill down from there", async (t) => {
  const page = await openPage(t, { tab });
  await page.getByLabel("Demand of item 2").focus();
  await paste(page, "70\n60\n");
  await shows(page, ".figure", "of 413 clients");
  const { colors } = await instanceOf(page);
  assert.deepEqual([colors.length, ...colors.slice(0, 4).map(({ demand }) => demand)], [12, 128, 70, 60, 37]);
});

test("a long table is searched and sorted, in the editor and in the results", async (t) => {
  const colors = Array.from({ length: 60 }, (_, i) => ({ name: `Film ${i + 1}`, demand: i + 1 }));
  const disks = [{ storage: 60, load: 5000 }];
  const page = await openPage(t, { instance: { version: 1, kind: "placement", disks, colors } });
  await page.locator("summary", { hasText: "Copies" }).click();
  const copies = page.getByRole("table", { name: "Copies" });
  await copies.getByRole("button", { name: "Clients" }).click();
  await shows(page, 'table[aria-label="Copies"] tbody tr:first-child', /Film 1\s*1\s*$/);
  await page.locator("#panel").getByRole("searchbox").first().fill("film 47");
  await shows(page, 'table[aria-label="Copies"] tbody tr:only-child', "Film 47");
  await page.getByRole("group", { name: "Items", exact: true }).getByRole("searchbox").fill("film 53");
  await page.getByLabel("Demand of item 53").fill("153");
  await settled(page);
  await shows(page, ".figure", "1,930 of 1,930");
});
