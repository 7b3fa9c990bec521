// The Files tab as a teacher shows it: the first screen, the structures, and each step in words.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addressHolds, chooseExample, openPage, settled, shows } from "../support/browser.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const card = (page, name) => page.locator(".methods").getByRole("group", { name, exact: true });
const titles = (page) => page.locator(".method-title > strong").allInnerTexts();

/** The texts of each element that matches, joined by spaces. */
const drawn = (within, selector) =>
  within.locator(selector).evaluateAll((parts) =>
    parts.map((part) =>
      [...part.querySelectorAll("text")]
        .map((text) => text.textContent)
        .join(" ")
        .trim(),
    ),
  );

async function press(page, name) {
  await button(page, name).click();
  await settled(page);
}

test("it opens on a small example, contiguous beside FAT, with a headline about those two", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  assert.deepEqual(await titles(page), ["Contiguous", "FAT"]);
  const [left, right] = [await card(page, "Contiguous").boundingBox(), await card(page, "FAT").boundingBox()];
  assert(left.y === right.y && left.x + left.width <= right.x && right.y + right.height < 900);
  assert.equal(await card(page, "FAT").locator(".disk .cell").count(), 20);
  await shows(page, ".player", "9 of 9");
  await shows(page, ".figure", "FAT reads and writes less");
  await shows(page, ".sentence", /moving 10 blocks. But it is best at/);
  assert.doesNotMatch(await page.locator(".answer, .panels").allInnerTexts().then(String), /Extent|Linked|Indexed/);
});

test("another method is one click away, travels in the link, and is no step to undo", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  await press(page, "Extent");
  assert.deepEqual(await titles(page), ["Contiguous", "FAT", "Extent"]);
  await shows(page, ".figure", "FAT and Extent tie");
  await press(page, "Contiguous");
  await press(page, "extend 0 2");
  assert.equal(await button(page, "Undo").getAttribute("aria-disabled"), "true");
  await addressHolds(page, ({ view }) => view?.step === 4);
  await page.reload();
  await settled(page);
  assert.deepEqual(await titles(page), ["FAT", "Extent"]);
  await shows(page, ".moment", "Extend file 0 by 2 blocks.");
});

test("the dense example is in the menu, with all six methods", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  await chooseExample(page, "everyday");
  assert.equal((await titles(page)).length, 6);
});

test("a link with nonsense in its view opens on the usual two", async (t) => {
  const view = { methods: ["zfs", 3], step: -1.5, file: "x", round: "y" };
  const page = await openPage(t, { instance: { version: 1, kind: "files", block_size: 64, trace: "c:1", view } });
  assert.deepEqual(await titles(page), ["Contiguous", "FAT"]);
  await shows(page, ".player", "1 of 1");
});

test("each method's structures are drawn, with what the access followed", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  for (const name of ["Linked", "Indexed", "Extent", "access 0 450"]) await press(page, name);
  const directory = ["f0 480 0 5", "f1 380 5 4", "f2 250 9 3"];
  assert.deepEqual(await drawn(card(page, "Contiguous"), ".entry"), directory);
  const followed = await drawn(card(page, "FAT"), ".fat .cell:has(.is-followed)");
  assert.deepEqual(followed, ["0 1", "1 2", "2 10", "10 11", "11 end"]);
  assert.equal((await card(page, "FAT").locator(".arrows.is-followed").getAttribute("d")).match(/M/g).length, 4);
  assert.equal((await drawn(card(page, "Linked"), ".disk .cell"))[2], "2 →10");
  assert.equal((await drawn(card(page, "Indexed"), ".index-block"))[0], "i0 block 0 1 2 3 13 14");
  assert.equal((await drawn(card(page, "Extent"), ".entry"))[0], "f0 480 0, 3 10, 2");
});

test("the trace's present line is lit, past its comments", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  const box = page.getByRole("textbox", { name: "Trace", exact: true });
  for (const code of ["create 280", "extend 0 2", "delete 1"]) {
    await press(page, code);
    const [mark, text] = [await page.locator(".trace-current").boundingBox(), await box.boundingBox()];
    assert.equal((await box.inputValue()).split("\n")[Math.floor((mark.y - text.y) / mark.height)], code);
  }
});

test("costs and fragmentation are bars, and the table is behind them", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  for (const name of [/^Disk reads and writes/, /^Steps/, /^Waste inside blocks/]) {
    assert(await page.getByRole("img", { name }).isVisible());
  }
  assert.equal(await page.getByRole("table").count(), 0);
  await page.getByText("All figures, as a table").click();
  assert.deepEqual(await page.getByRole("columnheader").allInnerTexts(), ["Figure", "Contiguous", "FAT"]);
});

/** Runs in the page: the points of the arrows that lie inside a block or outside the picture, and all points. */
function strayPoints(group) {
  const blocks = [...group.querySelectorAll(".cell rect")].map((block) => block.getBBox());
  const points = [...group.querySelectorAll(".arrows")].flatMap((path) =>
    Array.from({ length: Math.floor(path.getTotalLength()) }, (_, length) => path.getPointAtLength(length)),
  );
  const isIn = ({ x, y }, box) =>
    x > box.x + 0.5 && x < box.x + box.width - 0.5 && y > box.y + 0.5 && y < box.y + box.height - 0.5;
  const isStray = (point) => point.x > group.ownerSVGElement.clientWidth || blocks.some((box) => isIn(point, box));
  return [points.filter(isStray).length, points.length];
}

test("no arrow crosses a block, even on a phone with a chain that jumps up and down the disk", async (t) => {
  // File 2 runs down over two rows, and then back up to the first.
  const trace = "c:250\nc:90\nc:90\nc:2800\ne:2:3\nd:1\ne:2:2\nd:0\ne:2:3\n";
  const view = { methods: ["fat", "linked"] };
  for (const width of [360, 1280]) {
    const page = await openPage(t, {
      instance: { version: 1, kind: "files", block_size: 100, blocks: 50, trace, view },
      width,
    });
    for (const group of [card(page, "FAT").locator(".fat"), card(page, "Linked").locator(".disk")]) {
      const [stray, all] = await group.evaluate(strayPoints);
      assert(all > 500);
      assert.equal(stray, 0);
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
});
