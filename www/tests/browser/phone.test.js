import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, openTab, paste, shows } from "../support/browser.js";

const phone = { viewport: { width: 360, height: 640 } };

async function assertInView(locator) {
  const { y, height } = await locator.boundingBox();
  assert(y >= -1 && y + height <= phone.viewport.height, `it spans ${y} to ${y + height}`);
}

test("the figure stays in view while a field far below it is edited", async (t) => {
  const devices = Array.from({ length: 12 }, (_, i) => ({ name: `d${i}`, size: "1 TB" }));
  const page = await openPage(t, { ...phone, instance: { version: 1, kind: "btrfs", devices, data: "raid1" } });
  await page.getByLabel("Size of d7", { exact: true }).fill("3");
  await page.locator('.ribbon[data-figure^="6.9"]').waitFor();
  assert((await page.locator(".figure").boundingBox()).y < 0);
  await assertInView(page.locator(".ribbon"));
});

test("pasting is offered under the answer, with the command to copy", async (t) => {
  const page = await openPage(t, phone);
  for (const [tab, command] of [
    ["btrfs pool", /filesystem usage/],
    ["Partitions", /fdisk/],
  ]) {
    await openTab(page, tab);
    await assertInView(page.locator(".figure"));
    if (!(await page.locator(".paste textarea").isVisible())) await page.getByText("Paste your own").click();
    await page.getByRole("button", { name: "Copy the command" }).click();
    await shows(page, ".paste", "Copied.");
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), command);
  }
});

test("a paste made at the foot of the page brings its answer into view", async (t) => {
  const page = await openPage(t, phone);
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await paste(page, "name,size\nred,6 TB\nblue,6 TB");
  await shows(page, ".figure", /11\.95\sTB/);
  await page.waitForFunction(() => scrollY < 300);
  await assertInView(page.locator(".figure"));
});

test("no panel is wider than the screen, and no table clips a button", async (t) => {
  const page = await openPage(t, phone);
  for (const tab of ["btrfs pool", "Placement", "Files", "Partitions"]) {
    await openTab(page, tab);
    for (const panel of await page.locator(".panels > .tabs [role=tab]").allInnerTexts()) {
      await openTab(page, panel);
      const clipped = await page.locator("disk-fit .button:visible").evaluateAll((buttons) => {
        const edge = (button) => button.closest(".scroller")?.getBoundingClientRect().right ?? innerWidth;
        return buttons
          .filter((button) => button.getBoundingClientRect().right > edge(button) + 1)
          .map((button) => button.textContent);
      });
      assert.deepEqual(
        [clipped, await page.evaluate(() => document.documentElement.scrollWidth)],
        [[], 360],
        `${tab}: ${panel}`,
      );
    }
  }
});

test("an error names the field in words, and covers no picture", async (t) => {
  const page = await openPage(t, phone);
  await page.getByLabel("Size of sdb", { exact: true }).fill("big");
  await shows(page, ".refusal", /^\W*Size of sdb: /);
  const [error, picture] = await Promise.all(
    [".refusal .note", ".picture"].map((part) => page.locator(part).first().boundingBox()),
  );
  assert(error.y + error.height <= picture.y);
});

test("the disks can be dragged on the first screen, and their fields come before the panels", async (t) => {
  const page = await openPage(t, phone);
  const tops = [];
  for (const part of [".figure", ".editor", ".panels"]) tops.push((await page.locator(part).boundingBox()).y);
  assert(tops[0] < tops[1] && tops[1] < tops[2], `they start at ${tops}`);
  await assertInView(page.getByRole("slider", { name: "sdc" }));
});

const cutOrScrolling = (page) =>
  page.locator("disk-fit .stage *").evaluateAll((nodes) => {
    const isTooWide = (node) =>
      node.scrollWidth > node.clientWidth + 1 && node.clientWidth > 1 && getComputedStyle(node).overflowX !== "visible";
    const isCut = (node) => node.matches("text") && /…$/.test(node.lastChild?.textContent ?? "");
    return nodes
      .filter((node) => node.checkVisibility() && !node.closest("pre, code, textarea, input, select"))
      .filter((node) => isCut(node) || (node instanceof HTMLElement && isTooWide(node)))
      .map((node) => node.textContent.trim().slice(0, 60));
  });

test("on no tab's first screen does anything but code scroll sideways, or is a name cut", async (t) => {
  const page = await openPage(t, phone);
  for (const tab of ["btrfs pool", "Placement", "Files", "Partitions"]) {
    await openTab(page, tab);
    assert((await page.locator(".panels > .tabs [role=tab]").count()) <= 5, `${tab} has more than five panels`);
    assert.deepEqual(await cutOrScrolling(page), [], tab);
  }
});

test("long names of bars stay whole, and the check of a misaligned disk does not scroll sideways", async (t) => {
  const devices = ["ironwolf-left-bay", "ironwolf-right-bay"].map((name) => ({ name, size: "4 TB" }));
  const existing = [{ number: 1, start: 63, end: 976_768_064 }];
  for (const instance of [
    { version: 1, kind: "btrfs", devices, data: "raid1" },
    { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 },
    { version: 1, kind: "partitions", disk: "1 TB", label: "dos", existing },
  ]) {
    const page = await openPage(t, { ...phone, instance });
    await page.locator(".picture svg[data-picture]").first().waitFor();
    assert.deepEqual(await cutOrScrolling(page), [], instance.kind);
  }
});
