import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "diskfit";
import { chooseExample, downloaded, instanceOf, openPage, openTab, paste, settled, shows } from "../support/browser.js";
import { recordedText } from "../support/recorded.js";

const tab = "Partitions";
const ALIGN = { version: 1, kind: "align", start: 13, capacity: 24, interval: 10 };
const knob = (page, name) => page.getByRole("slider", { name: `Drag the ${name}` });

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The start knob, and the pixels in one unit. */
async function grip(page) {
  const [start, capacity] = [await centreOf(knob(page, "start")), await centreOf(knob(page, "capacity"))];
  return { ...start, unit: (capacity.x - start.x) / ALIGN.capacity };
}

test("a size that is too large is refused alone, and can be shrunk to fit", async (t) => {
  const page = await openPage(t, { tab });
  await shows(page, ".figure", "4 partitions fit");
  await page.getByLabel("Size of partition 2").fill("1 TiB");
  await shows(page, ".figure", "3 of 4 partitions placed");
  await shows(page, ".sentence", /“swap” does not fit\. 1\sTiB was asked, and at most 191\.\d+\sGiB/);
  await page.getByRole("button", { name: "Shrink “swap” to fit" }).click();
  await shows(page, ".figure", "4 partitions fit");
});

test("1 MiB stays visible beside 4 TB, and a click zooms in", async (t) => {
  const page = await openPage(t, { tab, width: 360 });
  await chooseExample(page, "1 MiB beside 4 TB");
  await shows(page, ".figure", "2 partitions fit");
  assert((await page.locator(".disk-partition").first().boundingBox()).width >= 20);
  assert.doesNotMatch(await page.locator(".stage").textContent(), /start s =/);
  await openTab(page, "Close up");
  await page.locator(".disk-partition").last().click();
  await shows(page, ".zoom-title", "Partition 2, array");
  await shows(page, "#panel", /start s = 4,096/);
  await page.getByRole("button", { name: "Previous partition" }).press("Enter");
  await shows(page, ".zoom-title", "Partition 1, grub");
});

test("the close-up draws the neighbour that starts where a partition ends", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "Around Windows");
  await openTab(page, "Close up");
  await shows(page, "#panel", /r = 1\sMiB, not added.*5 swap.*nothing is added/s);
  assert.equal(await page.locator("#panel .fill-empty").count(), 0);
});

test("a disk is called full only when that is known", async (t) => {
  const page = await openPage(t, { tab });
  await shows(page, ".figure", "the partitions fill the disk");
  await page.getByLabel("Disk size", { exact: true }).fill("4000 GiB");
  await page.getByLabel("Kind of table", { exact: true }).selectOption({ label: "MBR (dos)" });
  await shows(page, ".figure", "all that the label can reach is used");
  await page.getByRole("tab", { name: tab, exact: true }).focus();
  await paste(page, "label: dos\nunit: sectors\n\n/dev/sdX1 : start=63, size=208782, type=83\n");
  await shows(page, ".figure", "no free space between partitions");
});

test("a paste of two disks is checked, and offers the other", async (t) => {
  const page = await openPage(t, { tab });
  await paste(
    page,
    ["dos-legacy-logicals", "gpt-aligned"]
      .map((name, i) => recordedText(`partitions/${name}.fdisk-l.txt`).replaceAll("sdX", ["sda", "sdb"][i]))
      .join("\n"),
  );
  await shows(page, ".findings", /Partitions 1, 5 and 6 start between.*GParted/s);
  await shows(page, "#panel tbody tr", /Off the boundary\s*63\s*2,048/);
  await page.getByLabel("Read it as").selectOption({ index: 1 });
  await shows(page, ".figure", "4 partitions, all aligned");
});

test("libvirt's waste stands beside its ends", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "libvirt and a spare cylinder");
  await shows(page, ".sentence", /wastes 7\.84\sMiB/);
  await shows(page, "#panel tbody tr", /32,256\s*106,928,639\s*106,896,384/);
});

test("the export warns, names no device and keeps a name as text", async (t) => {
  const requests = [{ name: "<img src=x>", size: "rest" }];
  const instance = { version: 1, kind: "partitions", disk: "1 GiB", label: "gpt", requests };
  const [page, result] = [await openPage(t, { instance }), await solve(instance)];
  await openTab(page, "Steps");
  await shows(page, "#panel", "can destroy data");
  const guarded = await downloaded(page, page.getByRole("button", { name: "Download the script" }));
  assert.equal(guarded.toString(), result.script);
  for (const tool of ["sfdisk", "parted"]) {
    await page.getByRole("group", { name: "Tool" }).getByRole("button", { name: tool }).click();
    const file = await downloaded(page, page.getByRole("button", { name: `Download the ${tool} script` }));
    assert.equal(file.toString(), result[`${tool}_script`]);
    assert.doesNotMatch(await page.locator(".stage").innerText(), /\/dev\//);
  }
  assert.equal(await page.locator("img").count(), 0);
});

test("a partition grows past its swap in two clicks, and is shown before and after", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "swap in the way");
  await shows(page, ".sentence", "Partition 1 cannot grow");
  await page.getByRole("button", { name: "Move the swap" }).click();
  await shows(page, ".figure", /Partition 1 grows to 56\sGiB/);
  await shows(page, ".picture", /Now.*26\sGiB.*Afterwards.*56\sGiB/s);
  await shows(page, "#panel", /swap in partition 5, and turn it off.*Run the script.*resize2fs.*mkswap/s);
});

test("lsblk alone asks which volume gets the room, and a later table keeps the choice", async (t) => {
  const tree = `NAME SIZE TYPE MOUNTPOINT
sda 100G disk
└─sda1 40G part
  ├─vg-root 30G lvm /
  └─vg-home 10G lvm /home
`;
  const page = await openPage(t, { tab, width: 360 });
  await paste(page, tree);
  await shows(page, ".figure", /About 60\sGiB of this disk is in no partition/);
  await page.getByRole("button", { name: "Choose /home" }).first().click();
  await page.getByRole("button", { name: "Grow /home" }).click();
  await shows(page, "#panel", /growpart "\$DISK" 1.*lvextend -r -l \+100%PVS vg\/home/s);
  await paste(
    page,
    `Disk /dev/sda: 100 GiB, 107374182400 bytes, 209715200 sectors
Disklabel type: gpt
/dev/sda1 2048 83888127 83886080 40G Linux LVM`,
  );
  await shows(page, "#panel", /Run the script.*lvextend -r -l \+100%PVS vg\/home/s);
  await page.getByLabel("New size of partition 1").fill("");
  await page.getByLabel("New size of partition 1").pressSequentially("+20G");
  await shows(page, "#panel", "lvextend -r -L +20480M vg/home");
});

test("a machine opens at the file system that is full, and a click turns to another or to its disk", async (t) => {
  const page = await openPage(t, { tab });
  await paste(page, recordedText("machines/plain-partitions.txt"));
  await shows(page, ".figure", /\/srv is 96% full/);
  await page.getByRole("button", { name: "Choose /home" }).click();
  await shows(page, ".figure", /of vdb is in no partition/);
  await page.getByRole("button", { name: "Open vdc" }).click();
  await shows(page, ".figure", /\/backup can gain/);
  assert.equal((await instanceOf(page)).name, "vdc");
});

test("on a phone, the table of partitions fits without scrolling", async (t) => {
  const page = await openPage(t, { tab, width: 360 });
  await chooseExample(page, "Around Windows");
  await shows(page, "#panel", "Windows data");
  await page.getByText(/^Gaps/).click();
  for (const table of await page.locator("#panel .scroller").all()) {
    assert(await table.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth));
  }
});

test("a link that names the old Script panel opens the steps", async (t) => {
  const instance = {
    version: 1,
    kind: "partitions",
    disk: "1 GiB",
    requests: [{ size: "rest" }],
    view: { panel: "Script" },
  };
  await shows(await openPage(t, { instance }), "#panel", "Download the script");
});

test("an end is dragged as one step to undo, and follows the keyboard", async (t) => {
  const existing = [{ number: 1, start: 2048, end: 2048 + 40 * 2 ** 21 - 1 }];
  const instance = { version: 1, kind: "partitions", disk: "100 GiB", label: "gpt", existing };
  const page = await openPage(t, { instance });
  const end = page.getByRole("slider", { name: "End of partition 1" });
  const { x, y } = await centreOf(end);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 150, y, { steps: 5 });
  await page.mouse.up();
  await shows(page, ".figure", /Partition 1 grows to [56]\d\sGiB/);
  await page.getByRole("button", { name: "Undo" }).click();
  await shows(page, ".figure", "of this disk is in no partition");
  await end.press("ArrowLeft");
  await shows(page, ".findings", "Shrink the file system in partition 1 first");
  await page.keyboard.press("End");
  await shows(page, ".figure", /grows to 100\sGiB/);
  await page.getByRole("button", { name: "Delete partition 1" }).click();
  await shows(page, ".findings", "Everything in partition 1 will be lost");
});

test("a smaller disk says what to shrink, and an empty disk is one click away", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "fit on 480 GB");
  await shows(page, ".figure", /29\.9\sGiB too large/);
  await page.getByRole("button", { name: "Shrink it to fit" }).click();
  await shows(page, ".figure", "Partition 3 shrinks");
  await page.getByRole("button", { name: "Start from an empty disk" }).click();
  await shows(page, ".figure", "No partitions yet");
});

test("a bare number is not taken for bytes, and a field that is left at once keeps its text", async (t) => {
  const page = await openPage(t, { tab });
  await page.getByLabel("Size of partition 2").fill("20");
  await page.keyboard.press("Tab");
  assert.equal(await page.getByLabel("Size of partition 2").inputValue(), "20 GiB");
  assert.equal((await instanceOf(page)).requests[1].size, "20 GiB");
  const size = page.getByLabel("Disk size", { exact: true });
  // In one task, so that nothing can be drawn in between.
  await size.evaluate((input) => {
    input.focus();
    input.value = "1 TB";
    input.dispatchEvent(new Event("input", { bubbles: true }));
    input.blur();
  });
  await shows(page, ".disk-fields", /931\.3\sGiB/);
  assert.deepEqual([await size.inputValue(), await page.getByLabel("Disk size: unit").inputValue()], ["1", "TB"]);
});

test("Why starts with the user's own sector, and an embed has the ruler", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "an old disk from sector 63");
  await openTab(page, "Why");
  await shows(page, "#panel", /starts at sector 63.*Block 1.*Theory/s);
  await page.locator("disk-fit").evaluate((element) => element.setAttribute("mode", "picture"));
  await shows(page, ".picture", "start s = 63");
});

test("the start is dragged with a mouse, as one step to undo", async (t) => {
  const page = await openPage(t, { instance: ALIGN });
  const { x, y, unit } = await grip(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 5 * unit, y, { steps: 5 });
  await page.mouse.up();
  await shows(page, ".sentence", "Case 3");
  assert.equal(await page.getByLabel("Start", { exact: true }).inputValue(), "18");
  await page.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  assert.deepEqual(await instanceOf(page), ALIGN);
});

test("the start is dragged by touch", async (t) => {
  const page = await openPage(t, { instance: ALIGN, width: 360, hasTouch: true });
  const { x, y, unit } = await grip(page);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (const units of [2, 4, 7]) await touch("touchMove", { x: x + units * unit, y });
  await touch("touchEnd");
  await shows(page, ".sentence", "Case 1");
  assert.equal((await instanceOf(page)).start, 20);
});

test("both knobs follow the keyboard, and typing moves them", async (t) => {
  const page = await openPage(t, { instance: ALIGN });
  await knob(page, "start").press("Home");
  await knob(page, "capacity").focus();
  for (const key of ["PageUp", "End", "ArrowLeft", "ArrowRight"]) await page.keyboard.press(key);
  await shows(page, ".figure", /Ends at 59\s+minimal end 49/);
  await page.getByLabel("Capacity", { exact: true }).fill("1 KiB");
  await shows(page, ".figure", "Ends at 1,039");
  assert.equal(await knob(page, "capacity").getAttribute("aria-valuenow"), "1024");
});
