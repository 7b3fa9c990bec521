import assert from "node:assert/strict";
import { test } from "node:test";
import { instanceOf, openPage, paste, shows } from "../support/browser.js";
import { recordedText } from "../support/recorded.js";

const lineOf = (page) => page.locator(".next-step .code").textContent();

test("a partial paste is answered with the paste box's own line, whose output completes it", async (t) => {
  const page = await openPage(t);
  await paste(page, recordedText("btrfs/df-and-chunks.txt"));
  await shows(page, ".figure", /GiB to .* more fits/);
  assert.equal(await page.locator(".note.is-error").count(), 0);
  assert.equal(await lineOf(page), await page.locator(".paste .code").first().textContent());
  await paste(page, recordedText("btrfs/gathered-degraded.txt"));
  await shows(page, ".figure", "1 disk is missing");
  assert.equal(await page.locator(".next-step").count(), 0);
});

test("a failed mount is given the line that needs no mount", async (t) => {
  const page = await openPage(t);
  await paste(page, "BTRFS error (device sda): devid 2 uuid 0 is missing\nBTRFS error (device sda): open_ctree failed");
  await shows(page, ".figure", "A disk is missing");
  assert.equal(await lineOf(page), await page.locator(".paste .code").last().textContent());
  await page.getByRole("button", { name: "Type their sizes instead" }).click();
  await shows(page, ".figure", /TB usable/);
});

test("a list becomes a pool, and other prose gets the lines to run", async (t) => {
  const page = await openPage(t);
  await paste(page, "I have two 4 TB and one 8 TB in RAID1.");
  await shows(page, ".figure", /^7\.9\d\sTB usable/);
  await paste(page, "I resized my VM from 300 GB to 500 GB, and it still shows 75 GB.");
  await shows(page, ".line-to-run .code", "filesystem usage");
  await shows(page, ".line-to-run .code", "lsblk");
  await shows(page, ".figure", /^7\.9\d\sTB usable/);
});

const SHOW = `Total devices 2 FS bytes used 30.00GiB
devid 1 size 100.00GiB used 32.00GiB path /dev/sda
devid 2 size 100.00GiB used 32.00GiB path /dev/sdb
`;

test("the lines that were not read are listed, as text", async (t) => {
  const page = await openPage(t);
  await paste(page, `${SHOW}\nfrobnicator <img src=x> is wedged`);
  await page.getByText("How it was read").click();
  await shows(page, '.unread li[value="5"]', "frobnicator <img src=x> is wedged");
});

test("hiding a note changes no fact, and confirming a guess does", async (t) => {
  const page = await openPage(t);
  await paste(page, `${SHOW}devid 0 size 100.00GiB used 0.00B path /dev/sdc`);
  const confirm = page.getByRole("button", { name: "Confirm" });
  await confirm.first().waitFor();
  const { assumed: _, guessed, ...facts } = await instanceOf(page);
  assert.deepEqual([facts.running, guessed], ["replace", { data: "raid1" }]);
  const hide = page.getByRole("button", { name: "Hide", exact: true });
  for (let left = await hide.count(); left > 0; left--) {
    await hide.first().click();
    await hide.nth(left - 1).waitFor({ state: "detached" });
  }
  assert.deepEqual((await instanceOf(page)).guessed, guessed);
  await confirm.click();
  assert.deepEqual(await instanceOf(page), facts);
});
