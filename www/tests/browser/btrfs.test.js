import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink } from "diskfit";
import {
  addressHolds,
  chooseExample,
  instanceOf,
  newPage,
  openPage,
  openTab,
  paste,
  settled,
  shows,
  site,
} from "../support/browser.js";
import { recordedRows, recordedText } from "../support/recorded.js";

const click = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("the answer follows the sizes and the profile, and each size is read back", async (t) => {
  const page = await openPage(t);
  await shows(page, ".sentence", /4\sTB of sda is stranded/);
  await page.getByLabel("Size of sdb", { exact: true }).fill("6000 GiB");
  await shows(page, ".field .message", /6.44\sTB = 5.86\sTiB/);
  await shows(page, ".sentence", "Nothing is stranded");
  await click(page, "Use raid5");
  await shows(page, ".findings .note", "not for production");
  await shows(page, ".layouts li", "needs 4 disks");
});

test("a paste anywhere shows what fits beside the tools' own figures", async (t) => {
  const page = await openPage(t);
  await page.getByLabel("Name of disk 1").focus();
  await paste(page, recordedText("btrfs/usage-full-mirror.txt"));
  await shows(page, ".notice", "Read btrfs filesystem usage: 3 disks");
  await shows(page, ".figure", /^0\sB more fits/);
  await shows(page, ".findings .note", /“Free \(estimated\)” says 50\sGiB.*no chunk can use it/);
  await shows(page, ".findings .note", "Metadata has no room to grow");
  await shows(page, ".findings .note", "were rounded");
});

test("a full mirror is sent to a plan with a spare, which leaves what the headline promised", async (t) => {
  const page = await openPage(t);
  await paste(page, recordedText("btrfs/usage-full-mirror.txt"));
  await shows(page, ".sentence", "A plain balance could fail here");
  const [, promised] = /then (\S+\sGiB) would fit/.exec(await page.locator(".sentence").innerText());
  await click(page, "Show the plan");
  await shows(page, "#panel .note", "never a RAM disk");
  await shows(page, ".plan-steps", /device add "\$SPARE".*balance start.*device remove "\$SPARE"/s);
  await click(page, "Show the pool after these steps");
  await shows(page, ".figure", `${promised} more would fit`);
});

test("the link to a pasted pool carries no UUID", async (t) => {
  const { show } = recordedRows("btrfs/in-use.jsonl").find(({ id }) => id === "added-raid1").outputs;
  const page = await openPage(t);
  await paste(page, show);
  await shows(page, ".findings", "raid1 is assumed");
  await page.waitForURL(/#1\./);
  await addressHolds(page, ({ devices }) => devices.length === 4);
  const linked = await fromLink(page.url());
  assert(!JSON.stringify(linked).includes(/uuid: (\w+)/.exec(show)[1]));
});

test("the uses of a new disk are ranked, and the chosen one's steps travel in the link", async (t) => {
  const page = await openPage(t);
  await paste(page, recordedRows("btrfs/in-use.jsonl").find(({ id }) => id === "added-raid1").outputs.usage);
  await shows(page, ".figure", "more fits");
  await openTab(page, "Plan");
  await page.getByLabel("New disk", { exact: true }).fill("2 TB");
  await shows(page, ".plan-choices li:first-child", "Add it");
  await page
    .getByRole("button", { name: /^Show steps: Replace .* with 2 TB/ })
    .first()
    .click();
  await shows(page, ".plan-steps", /replace start -B ("\$DEVID\d") "\$NEW1".*resize \1:max/s);
  await page.getByRole("button", { name: "Copy the command of step 1" }).click();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^btrfs .* "\$MNT"$/);
  await page.waitForURL(/#1\./);
  await addressHolds(page, ({ changes }) => changes?.length === 1);
  const reader = await openPage(t, { instance: await fromLink(page.url()) });
  await shows(reader, ".plan-steps", "replace start");
});

test("what each disk holds can be typed, and decides whether a disk can go", async (t) => {
  const page = await openPage(t);
  await page.getByLabel("The pool already holds data").check();
  for (const [disk, used] of [
    ["sda", "1.8"],
    ["sdb", "0.9"],
    ["sdc", "0.9"],
  ]) {
    await page.getByLabel(`Allocated part of ${disk}`, { exact: true }).fill(used);
  }
  await openTab(page, "Plan");
  await click(page, "Remove");
  await shows(page, ".plan-choices li", /Remove sdb.*the data survives/s);
  await click(page, "Show steps: Remove sdb");
  await shows(page, ".plan-variables", /DEVID2\s*the devid of sdb/);
  await click(page, "Show the pool after these steps");
  await shows(page, ".figure", /19\d(\.\d)?\sGB more would fit/);
  await click(page, "Show why: Remove sdc");
  await shows(page, "#panel .note.is-error", "2 disks");
  await click(page, "Plan it with single data");
  await shows(page, ".plan-steps", "device scan --forget");
});

test("the player steps, plays and scrubs to a full pool", async (t) => {
  const page = await openPage(t, { tab: "Step through" });
  await click(page, "Step forward");
  await shows(page, "#panel p", /Chunk 1 takes a stripe of 1\sGiB on sda and/);
  await click(page, "Play");
  await shows(page, "#panel p", /Chunk \d\d+ takes/);
  await click(page, "Pause");
  await page.getByRole("slider", { name: "Chunk" }).press("End");
  await shows(page, "#panel p", /3\.99\sTB.*no more fits/);
});

test("the bound behind a pool opens by itself and can be edited", async (t) => {
  const page = await openPage(t, { tab: "Why" });
  await shows(page, "tr[aria-current]", /sda.*4\sTB/s);
  await click(page, "Edit this bound by itself, in GiB");
  await shows(page, ".figure", "3,724 stripes fit");
  await page.getByLabel("Width").fill("3");
  await shows(page, ".figure", "1,862 stripes fit");
});

test("a carfax link asks for its unit", async (t) => {
  const page = await newPage(t);
  await page.goto(`${site.url}?c=1&slo=2&shi=2&p=1&d=4&d=4&d=4`);
  await page.getByLabel("Read it as").selectOption({ label: "TB" });
  await shows(page, ".facts", /Ideal, with no metadata\s*8\sTB/);
  await settled(page);
  assert.equal(await page.getByLabel("Parity stripes").inputValue(), "1");
});

test("what a pool stores outlasts a new profile, a removed disk and a slip of the checkbox", async (t) => {
  const page = await openPage(t);
  await chooseExample(page, "A disk added");
  const inUse = await instanceOf(page);
  await page.getByLabel("The pool already holds data").uncheck();
  await page.getByLabel("The pool already holds data").check();
  assert.deepEqual(await instanceOf(page), inUse);
  await settled(page);
  await click(page, "Use single");
  await shows(page, ".layouts [aria-current]", "single");
  await shows(page, ".picture .facts", /Stored.*?3\.6\sTB/s);
  await click(page, "Undo");
  await settled(page);
  await click(page, "Remove disk 1");
  await shows(page, ".plan-changes", "Remove sda");
  assert.equal((await instanceOf(page)).devices.length, inUse.devices.length);
});

test("a missing disk, or metadata that will run dry, leads the answer", async (t) => {
  const page = await openPage(t);
  await chooseExample(page, "raid0");
  await shows(page, ".sentence", /Writes may fail after about 4\sTB/);
  await paste(page, recordedRows("btrfs/in-use.jsonl").find(({ id }) => id === "degraded-raid1").outputs.usage);
  await shows(page, ".is-danger .figure", "1 disk is missing");
  await shows(page, ".plan-steps", "mount -o remount,rw,degraded");
  await shows(page, ".plan-steps", /replace start.*Survives 1 disk failure/s);
});

test("a disk that came back is scrubbed, and a disk can be shrunk", async (t) => {
  const devices = ["sda", "sdb", "sdc"].map((name, i) => ({ name, devid: i + 1, size: "4 TB", used: "1 TB" }));
  const page = await openPage(t, { instance: { version: 1, kind: "btrfs", devices, data: "raid1" } });
  await openTab(page, "Plan");
  await click(page, "A disk came back");
  await page.getByLabel("The disk that was away").selectOption({ index: 2 });
  await click(page, "Show steps");
  await shows(page, ".findings", "while sdc was away");
  await click(page, "Resize");
  await page.getByLabel("Let the pool use", { exact: true }).fill("3 TB");
  await click(page, "Show steps");
  await shows(page, ".plan-steps", /scrub start.*resize 3:\d+M/s);
});

test("with data lost, no command is offered", async (t) => {
  const devices = [
    { size: "4 TB", used: "3 TB" },
    { size: "4 TB", used: "1 TB", missing: true },
  ];
  const page = await openPage(t, { instance: { version: 1, kind: "btrfs", devices, data: "single" } });
  await shows(page, ".is-danger .figure", "Data is lost");
  await openTab(page, "Plan");
  await shows(page, "#panel", "No command is safe");
  assert.equal(await page.locator("#panel button").count(), 0);
});

test("a new pool's metadata follows its data, and the plan has the line that makes it", async (t) => {
  const page = await openPage(t);
  await page.getByLabel("Data profile", { exact: true }).selectOption({ label: "raid1c3: three copies" });
  await shows(page, ".facts", "any 2 disks");
  await page.getByRole("tab", { name: "Plan" }).click();
  await shows(page, ".code", "mkfs.btrfs -d raid1c3 -m raid1c3");
});

test("a row of All profiles survives as many failures as the new pool does once it is used", async (t) => {
  const page = await openPage(t);
  const row = page.locator(".layouts > li").filter({ hasText: "three copies" });
  assert.match(await row.textContent(), /any 2 disks may fail/);
  await row.getByRole("button", { name: "Use raid1c3" }).click();
  await shows(page, ".facts", "any 2 disks");
});
