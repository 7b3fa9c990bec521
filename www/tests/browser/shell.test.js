import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "diskfit";
import {
  addressHolds,
  chooseExample,
  downloaded,
  instanceOf,
  newPage,
  openFile,
  openPage,
  openTab,
  paste,
  settled,
  shows,
  site,
} from "../support/browser.js";

const stripes = { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 };
const button = (page, name) => page.getByRole("button", { name, exact: true });
const sizeOfSdb = (page) => page.getByLabel("Size of sdb", { exact: true });

test("Share copies a link that shows someone else the same thing", async (t) => {
  const page = await openPage(t);
  await sizeOfSdb(page).fill("5");
  await shows(page, ".figure", /6\.98\sTB/);
  await button(page, "Share").click();
  await shows(page, "dialog", "Copied.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.waitForURL(link);

  const other = await newPage(t);
  await other.goto(link);
  await shows(other, ".figure", /6\.98\sTB/);
  assert.deepEqual(await instanceOf(other), await instanceOf(page));
});

test("editing adds no entries to the history", async (t) => {
  const page = await openPage(t, { instance: stripes });
  const before = await page.evaluate(() => history.length);
  await page.getByLabel("Width").fill("3");
  await addressHolds(page, ({ width }) => width === 3);
  assert.equal(await page.evaluate(() => history.length), before);
});

test("a cut link says so, and shows nothing else", async (t) => {
  const page = await newPage(t);
  const cut = site.url + (await toLink(stripes)).slice(0, -6);
  await page.goto(cut);
  await shows(page, "[role=alert]", "cut short or damaged");
  assert.deepEqual([await page.locator(".figure").count(), page.url()], [0, cut]);
  await button(page, "Start from an example").click();
  await shows(page, ".figure", "usable");
});

test("a bad field is marked in place, keeps its text and focus, and dims the last result", async (t) => {
  const page = await openPage(t);
  await sizeOfSdb(page).clear();
  await page.keyboard.type("1,500 GB");
  await shows(page, ".field.is-invalid", "could be 1500 GB or 1.5 GB");
  await shows(page, ".answer.is-stale", "usable");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Delete");
  assert.equal(await sizeOfSdb(page).inputValue(), "1500 GB");
  await shows(page, ".answer:not(.is-stale)", /3\.49\sTB/);
});

test("a reload keeps every tab's work, even a half-typed field of a moment ago", async (t) => {
  const page = await openPage(t, { instance: stripes });
  await page.getByLabel("Container 1", { exact: true }).fill("77");
  await button(page, "Pool").click();
  await sizeOfSdb(page).fill("3.x");
  await page.reload();
  await shows(page, ".field.is-invalid", "is not a");
  assert.equal(await sizeOfSdb(page).inputValue(), "3.x");
  await button(page, "Theory").click();
  assert.deepEqual((await instanceOf(page)).containers, [77, 3, 2]);
});

test("a reload keeps a trace that is too long for a link", async (t) => {
  const page = await openPage(t);
  await openFile(page, "long.txt", `c:9000\n${"a:0:77\n".repeat(90_000)}`);
  await page.waitForFunction(() => Object.values(sessionStorage).some((text) => /"keys":\{"/.test(text)));
  await page.reload();
  await settled(page);
  assert.equal((await instanceOf(page)).trace.match(/a:0:77/g).length, 90_000);
  await button(page, "Share").click();
  await shows(page, "dialog", "too long for a link");
});

test("undo and redo cover edits, examples and opened files", async (t) => {
  const page = await openPage(t);
  const states = [await instanceOf(page)];
  await sizeOfSdb(page).pressSequentially("12");
  states.push(await instanceOf(page));
  await chooseExample(page, "raid5");
  states.push(await instanceOf(page));
  await openFile(page, "saved.json", JSON.stringify(stripes));
  await shows(page, ".figure", "5 stripes");
  for (const state of states.toReversed()) {
    await button(page, "Undo").click();
    assert.deepEqual(await instanceOf(page), state);
  }
  for (const state of [...states.slice(1), stripes]) {
    await page.keyboard.press("ControlOrMeta+Shift+Z");
    assert.deepEqual(await instanceOf(page), state);
  }
});

test("a saved file opens again, from the button or by dropping it", async (t) => {
  const page = await openPage(t, { instance: stripes });
  const saved = String(await downloaded(page, button(page, "Save as a file")));
  assert.deepEqual(JSON.parse(saved), stripes);
  await openTab(page, "Partitions");
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "saved.json"));
      return transfer;
    },
    saved.replace("9", "4"),
  );
  await page.locator(".outcome").dispatchEvent("drop", { dataTransfer });
  await shows(page, ".figure", "4 stripes");
});

test("a pasted table says what was understood; a refused one stays to be mended", async (t) => {
  const page = await openPage(t);
  const before = await instanceOf(page);
  const table = "Drive\tCapacity (TB)\nred\t6\nblue\tsix\nTotal\t12";
  await paste(page, table);
  await shows(page, ".notice", "Line 3: “six” is not a size");
  assert.deepEqual([await instanceOf(page), await page.locator(".paste textarea").inputValue()], [before, table]);
  await page.locator(".paste textarea").fill(table.replace("six", "6"));
  await button(page, "Read").click();
  await shows(page, ".notice", /Read 2 btrfs disks.*Left out 1 row/);
  await shows(page, ".findings", "names no profile");
  await shows(page, ".figure", /11\.95\sTB/);
});

test("a thousand disks do not swell the page", async (t) => {
  const devices = Array.from({ length: 1000 }, (_, i) => ({ size: `${1000 + i} GB` }));
  const page = await openPage(t, { instance: { version: 1, kind: "btrfs", devices, data: "raid1" } });
  await openTab(page, "Where the space goes");
  assert((await page.locator("disk-fit *").count()) < 1500);
});

test("names stay text in the page, the saved picture and the CSV", async (t) => {
  const names = ["<img src=x>", "=1+1", 'a"; b', "\x01]]>"];
  const devices = names.map((name, i) => ({ name, size: i ? "1 TB" : "9 TB" }));
  const page = await openPage(t, {
    instance: { version: 1, kind: "btrfs", devices, data: "raid1" },
    tab: "Where the space goes",
  });
  await shows(page, ".sentence", "of <img src=x> is");
  assert.equal(await page.locator("img").count(), 0);
  const csv = String(await downloaded(page, page.getByRole("button", { name: "Download CSV" }).last()));
  assert.deepEqual(
    csv
      .split("\r\n")
      .slice(2, 4)
      .map((row) => row.split(",")[0]),
    ["'=1+1", '"a""; b"'],
  );

  await button(page, "Share").click();
  const svg = String(await downloaded(page, button(page, "Picture as SVG")));
  const parsed = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "image/svg+xml");
    const fills = [...root.querySelectorAll("[data-picture] rect")].map(
      (rect) => rect.getAttribute("fill") ?? rect.getAttribute("class"),
    );
    return { faults: root.querySelectorAll("parsererror, img").length, text: root.documentElement.textContent, fills };
  }, svg);
  assert.equal(parsed.faults, 0);
  assert(parsed.text.includes("<img src=x>") && parsed.text.includes("Stranded"));
  assert(
    parsed.fills.includes("fill-blue") && svg.includes("#5b9bf0") && parsed.fills.includes("url(#hatch)"),
    parsed.fills.join(),
  );
  const png = await downloaded(page, button(page, "Picture as PNG"));
  assert(png.subarray(1, 4).toString() === "PNG" && png.readUInt32BE(16) === 1280);
});
