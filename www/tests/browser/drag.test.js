// The knobs in the pictures, by mouse, finger and keyboard.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { read } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { instanceOf, openEmbed, openPage, settled, shows } from "../support/browser.js";
import { byFinger, byMouse, centreOf } from "../support/pointers.js";

const knob = (page, name) => page.getByRole("slider", { name });
const sizesIn = async (page) => (await instanceOf(page)).devices.map(({ size }) => size);
const POOL = { version: 1, kind: "btrfs", data: "raid1", devices: ["8 TB", "2 TB", "2 TB"].map((size) => ({ size })) };

/** Pixels to a TB, from where the knobs of 8 and 2 TB stand. */
const terabyte = async (page) =>
  ((await centreOf(knob(page, "Disk 1"))).x - (await centreOf(knob(page, "Disk 2"))).x) / 6;

test("a disk snaps to the sizes that are sold, on a scale that holds still, and a slow drag is one step of Undo", async (t) => {
  const page = await openPage(t, { instance: POOL });
  const [pixels, third] = [await terabyte(page), await centreOf(knob(page, "Disk 3"))];
  const drag = await byMouse(page, knob(page, "Disk 2"));
  await drag.to(4.3 * pixels);
  await shows(page, ".figure", /^7.98\sTB/);
  assert.deepEqual(await sizesIn(page), ["8 TB", "6 TB", "2 TB"]);
  // Longer than the pause that ends a step of typing.
  await page.waitForTimeout(1100);
  await drag.to(50 * pixels);
  await shows(page, ".figure", /^9.98\sTB/);
  assert.deepEqual(await sizesIn(page), ["8 TB", "12 TB", "2 TB"]);
  assert.equal((await centreOf(knob(page, "Disk 3"))).x, third.x);
  await drag.end();
  await page.waitForFunction(
    ([node, x]) => node.getBoundingClientRect().right < x,
    [await knob(page, "Disk 3").elementHandle(), third.x],
  );

  await page.getByRole("button", { name: "Undo" }).click();
  assert.deepEqual(await sizesIn(page), ["8 TB", "2 TB", "2 TB"]);
});

test("a click changes nothing, and a drag that comes back keeps the size as it was typed", async (t) => {
  const page = await openPage(t, { instance: { ...POOL, devices: [{ size: "7.3T" }, { size: "2 TB" }] } });
  await knob(page, "Disk 1").click();
  const drag = await byMouse(page, knob(page, "Disk 1"));
  await drag.to(-200);
  assert.notEqual((await sizesIn(page))[0], "7.3T");
  await drag.to(1);
  await drag.end();
  assert.deepEqual(await sizesIn(page), ["7.3T", "2 TB"]);
});

test("a finger drags a disk in a compact embed, and the keys go on from there", async (t) => {
  const page = await openEmbed(t, POOL, 'mode="compact"', { width: 360, hasTouch: true, isMobile: true });
  const pixels = await terabyte(page);
  const drag = await byFinger(page, knob(page, "Disk 3"));
  await drag.to(2 * pixels, -40);
  await drag.end();
  await shows(page, ".figure", /^5.98\sTB/);
  await page.keyboard.press("ArrowRight");
  await shows(page, ".figure", /^6.98\sTB/);
  assert.deepEqual(await sizesIn(page), ["8 TB", "2 TB", "5 TB"]);
});

test("dragging a measured disk plans its replacement, and leaves the measurement alone", async (t) => {
  const pool = await read(readFileSync(inRoot("www/tests/recorded/btrfs/usage-full-mirror.txt")));
  const roomy = { ...pool, view: { panel: "why" } };
  const page = await openPage(t, { instance: roomy });
  const first = page.getByRole("slider", { name: "plan a replacement" }).first();
  await first.press("ArrowRight");
  await shows(page, ".plan-changes", /^Replace/);
  const { devices, changes } = await instanceOf(page);
  assert.deepEqual([devices, changes.map(({ replace }) => replace)], [pool.devices, [0]]);
  await settled(page);
  await first.press("ArrowLeft");
  assert.equal((await instanceOf(page)).changes, undefined);
});

test("a container is dragged by whole units, and the bounding container is named while there is one", async (t) => {
  const page = await openPage(t, { instance: { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 } });
  await shows(page, ".picture", "Container 1, the bounding container");
  const [first, second] = [knob(page, "container 1"), knob(page, "container 2")];
  const unit = ((await centreOf(first)).x - (await centreOf(second)).x) / 6;
  const drag = await byMouse(page, first);
  await drag.to(-4.2 * unit);
  await drag.end();
  await shows(page, ".sentence", "No container is too large");
  assert.doesNotMatch(await page.locator(".picture").textContent(), /bounding/);
  for (const key of ["ArrowUp", "ArrowUp", "ArrowUp"]) await second.press(key);
  assert.deepEqual((await instanceOf(page)).containers, [5, 6, 2]);
});
