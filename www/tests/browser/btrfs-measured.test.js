// A pasted pool stays as it was measured. Whatever is chosen for it is a change to plan.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addressHolds, downloaded, instanceOf, openPage, paste, shows } from "../support/browser.js";

const POOL = `Total devices 3 FS bytes used 1.00TiB
devid 1 size 3.64TiB used 1.01TiB path /dev/sda
devid 2 size 3.64TiB used 1.00TiB path /dev/sdb
devid 3 size 1.82TiB used 0.00B path /dev/sdc
Data, RAID1: total=1.00TiB, used=1022.00GiB
Metadata, DUP: total=4.00GiB, used=2.00GiB`;

async function pasted(t) {
  const page = await openPage(t);
  await paste(page, POOL);
  await shows(page, ".figure", /more fits/);
  return page;
}

test("a profile from a menu, or from Use, is a change that can be dropped", async (t) => {
  const page = await pasted(t);
  await page.getByRole("button", { name: "Use single" }).click();
  await page.getByLabel("Metadata profile").selectOption({ label: "Convert to raid1" });
  await shows(page, ".plan-changes", "Convert data to single and metadata to raid1");
  await shows(page, ".note", /Metadata is dup/);
  await page.getByRole("button", { name: /^Drop: Convert/ }).click();
  const { data, metadata, changes } = await instanceOf(page);
  assert.deepEqual([data, metadata, changes], ["raid1", "dup", undefined]);
});

test("a link with changes opens on its plan, which stays open when they are dropped", async (t) => {
  const devices = Array(2).fill({ size: "4 TB", used: "1 TB" });
  const instance = { version: 1, kind: "btrfs", data: "raid1", devices, changes: [{ add: "4 TB" }] };
  const page = await openPage(t, { instance });
  await page.getByRole("button", { name: /^Drop: Add/ }).click();
  await addressHolds(page, ({ changes }) => !changes);
  assert.equal(await page.getByRole("tab", { name: "Plan" }).getAttribute("aria-selected"), "true");
});

test("the script comes first, and the pool after the steps is hypothetical and has none", async (t) => {
  const page = await pasted(t);
  await page.getByRole("button", { name: "Show the plan" }).click();
  const script = await downloaded(page, page.getByRole("button", { name: "Download the script" }));
  assert.match(String(script), /step btrfs balance start -mconvert=raid1,soft "\$MNT"/);
  await page.getByRole("button", { name: "Show the pool after these steps" }).click();
  await shows(page, ".figure", /would fit/);
  await addressHolds(page, (instance) => instance.hypothetical);
});

test("a new disk is in TB, and one like the old gains nothing and loses nothing", async (t) => {
  const page = await pasted(t);
  await page.getByRole("tab", { name: "Plan" }).click();
  await shows(page, ".plan-choices li", /Replace sda.*No gain/s);
  await page.getByLabel("New disk", { exact: true }).fill("8");
  await page.getByRole("button", { name: "Show steps: Add a disk of 8 TB" }).click();
});

test("removing an empty disk keeps the changes, and a refused change can be dropped after a reload", async (t) => {
  const devices = [{ size: "1 TB" }, { size: "2 TB" }, { size: "3 TB" }];
  const page = await openPage(t, {
    instance: { version: 1, kind: "btrfs", devices, changes: [{ replace: 2, with: "4 TB" }] },
  });
  await page.getByRole("button", { name: "Remove disk 1" }).click();
  assert.deepEqual((await instanceOf(page)).changes, [{ replace: 1, with: "4 TB" }]);

  await paste(page, POOL);
  await shows(page, ".figure", /more fits/);
  await page.getByRole("tab", { name: "Plan" }).click();
  await page.getByRole("button", { name: "Resize" }).click();
  await page.getByLabel("Let the pool use", { exact: true }).fill("2 MB");
  await page.getByRole("button", { name: "Show steps" }).click();
  await shows(page, ".note", /too small/);
  await page.reload();
  await page.getByRole("button", { name: /^Drop: Use 2 MB/ }).click();
  await shows(page, ".figure", /more fits/);
});
