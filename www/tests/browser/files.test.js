import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "diskfit";
import {
  chooseExample,
  downloaded,
  instanceOf,
  openFile,
  openPage,
  openTab,
  paste,
  settled,
  shows,
} from "../support/browser.js";

const files = (trace, blocks = 32) => ({ version: 1, kind: "files", block_size: 64, blocks, trace });
const view = { methods: ["contiguous", "fat", "linked", "indexed", "extent"] };
const SMALL = { ...files("c:250\nc:380\ne:0:2\na:0:377\nc:9000\nd:1\n"), view };

const button = (page, name) => page.getByRole("button", { name, exact: true });
const traceBox = (page) => page.getByRole("textbox", { name: "Trace", exact: true });
const row = (page, name) =>
  page
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader", { name, exact: true }) })
    .getByRole("cell")
    .allInnerTexts();

test("every large example gives an answer and maps of bounded size", async (t) => {
  const page = await openPage(t, { tab: "Files" });
  for (const title of ["409,113", "Shrinking", "2 KiB", "8-byte", "million", "grow and shrink", "everyday"]) {
    await chooseExample(page, title);
    await shows(page, ".figure", /least|less|did best|tie/);
    // The report compared two methods, so its workloads open on those.
    assert.equal(await page.locator(".method svg").count(), /million|everyday/.test(title) ? 6 : 2, title);
    assert((await page.locator(".method svg *").count()) < 1500, title);
  }
});

test("the headline tells of near ties and of rejections", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await shows(page, ".sentence", "rejected 1 of 6 operations");
  await traceBox(page).fill("c:1\nc:9000\nc:9000");
  await shows(page, ".figure", "Most operations were rejected");
  await chooseExample(page, "409,113");
  await shows(page, ".figure", /tie/);
});

test("a typed trace comes back after a look at a generated one", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await button(page, "Generated").click();
  await shows(page, ".player", "16 of 16");
  await button(page, "Trace").click();
  assert.equal(await traceBox(page).inputValue(), SMALL.trace);
});

test("the table compares the methods, follows the settings and downloads", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await page.getByText("All figures, as a table").click();
  await page.getByText("More options", { exact: true }).click();
  assert.deepEqual(await row(page, "Hops by accesses"), ["0", "5", "6", "1", "1"]);
  assert.deepEqual(await row(page, "Blocks moved"), ["6", "0", "0", "0", "0"]);
  await page.getByLabel("Compact the disk").uncheck();
  await settled(page);
  const csv = String(await downloaded(page, button(page, "Download CSV: What each method cost")));
  assert.match(csv, /Blocks moved,4,0,0,0,0\r\n/);
  assert.match(csv, /Creates rejected: too few free blocks,1,1,1,1,1\r\n/);
});

test("the timeline jumps, steps and plays, and says what happened", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await button(page, "Next compaction").click();
  await shows(page, ".moment", "Extend file 0 by 2 blocks.");
  await shows(page, ".method-story", "compaction moves 6 blocks to make room");
  await button(page, "Step forward").click();
  await shows(page, ".method-story", "The table in memory leads 0 → 1 → 2 → 3 → 10 → 11: 5 hops.");
  await button(page, "Next rejection").click();
  await shows(page, ".method-story", "Rejected: it needs 141 blocks, and the disk has 20 free blocks.");
  await button(page, "Play").click();
  await shows(page, ".moment", "Delete file 1.");
});

test("clicking a block shows its file under every method", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await page.getByRole("group", { name: "FAT", exact: true }).locator(".disk .cell").first().click();
  await shows(page, ".entries", "Chain 0–3 → 10–11 → end");
  assert.deepEqual(await row(page, "Indexed"), ["378 bytes in 6 blocks, index at 0", "Index 0 lists 1–4, 12–13"]);
  assert.deepEqual(await row(page, "Extent"), ["378 bytes in 6 blocks", "Start and length (0, 4), (10, 2)"]);
  await page.getByLabel("Show file").fill("1");
  await shows(page, ".entries", "None at this point");
});

test("a bad line is marked where it stands, and the last result stays", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await traceBox(page).fill("c:100\n# note\n<img src=x>\nc:5");
  await shows(page, ".field.is-invalid", "Line 3: “<img src=x>” is not an operation");
  const [mark, box] = [await page.locator(".trace-fault").boundingBox(), await traceBox(page).boundingBox()];
  assert.equal(Math.floor((mark.y - box.y) / mark.height), 2);
  assert.equal(await page.locator(".is-stale .method").count(), 5);
  await button(page, "Go to line 3").click();
  await page.keyboard.type("d:0");
  await shows(page, ".player", "3 of 3");
  assert.equal((await instanceOf(page)).trace, "c:100\n# note\nd:0\nc:5");
});

test("a quoted trace pasted into the editor is tidied", async (t) => {
  const page = await openPage(t, { instance: files("") });
  await shows(page, ".figure", "No operations yet");
  await traceBox(page).focus();
  await paste(page, "Lab 3\n> c:100\n> e:0:1\n");
  await shows(page, ".player", "2 of 2");
  assert.equal(await traceBox(page).inputValue(), "# Lab 3\nc:100\ne:0:1\n");
});

test("buttons build a trace", async (t) => {
  const page = await openPage(t, { instance: files("") });
  await button(page, "Create").click();
  await page.getByLabel("By blocks").fill("2");
  await page.getByLabel("At byte").fill("70");
  for (const name of ["Extend", "Shrink", "Access", "Insert", "Remove", "Read", "Delete"])
    await button(page, name).click();
  await shows(page, ".moment", "Delete file 0.");
  assert.equal(
    await traceBox(page).inputValue(),
    "create 192\nextend 0 2\nshrink 0 2\naccess 0 70\ninsert 0 0\nremove 0 0\nread 0\ndelete 0\n",
  );
});

test("a generated workload saves, and turns into a trace with the same costs", async (t) => {
  const page = await openPage(t, { instance: files("", 4096) });
  await button(page, "Generated").click();
  await page.getByLabel("Seed").fill("5");
  await shows(page, ".player", "280 of 280");
  await settled(page);
  await page.getByText("All figures, as a table").click();
  const costs = await row(page, "Steps per operation");
  assert.equal(costs.length, 2);
  const saved = await read(await downloaded(page, button(page, "Save trace")));
  await button(page, "Trace").click();
  // The file has the short form, and the page has words. Both have the same numbers.
  const numbers = (trace) => trace.match(/\d+/g);
  await settled(page);
  assert.match(saved.trace, /^c:\d+\n/);
  assert.match(await traceBox(page).inputValue(), /^create \d+\n/);
  assert.deepEqual(numbers(await traceBox(page).inputValue()), numbers(saved.trace));
  await settled(page);
  assert.deepEqual(await row(page, "Steps per operation"), costs);
});

test("the charts, the sweep and the timing are drawn and download", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await openTab(page, "Over time");
  assert.equal(await page.locator("#panel .chart svg[data-picture]").count(), 2);
  await openTab(page, "Block size");
  await page.getByText("As a table", { exact: true }).click();
  const sweep = String(await downloaded(page, button(page, "Download CSV: The FAT at each block size")));
  assert.match(sweep, /\n64,32,0\.0625,0\.0029296875,/);
  await openTab(page, "Costs");
  await page.getByText("Time the simulator itself").click();
  await button(page, "Time it").click();
  const times = String(await downloaded(page, page.getByRole("button", { name: /Download CSV: The simulator/ })));
  assert.equal(times.match(/^\w+,(Create|Access|Extend|Delete)(,[\d.e-]+){6}\r$/gm).length, 24);
});

test("a trace of 409,313 lines opens and scrubs without swelling the page, and shares as a file", async (t) => {
  const line = (i) => (i % 2047 === 0 ? `c:${200_000 + i}` : `a:${i % Math.ceil(i / 2047)}:${(i * 7919) % 200_000}`);
  const trace = Array.from({ length: 409_313 }, (_, i) => `${line(i)}\r\n`).join("");
  const page = await openPage(t, { tab: "Files" });
  await openFile(page, "input_2048_200_9_0_0.txt", trace);
  await shows(page, ".notice", "409,313 operations, for 32,768 blocks of 2 KiB");
  await shows(page, ".player", "409,313 of 409,313");
  await page.getByRole("slider", { name: "Operation" }).fill("204701");
  await shows(page, ".moment", "Create a file of 404,700 bytes.");
  await shows(page, ".editor", "too long to edit here or to post as a link");
  assert.equal(await traceBox(page).count(), 0);
  assert((await page.locator(".stage").textContent()).length < 20_000);
  await button(page, "Share").click();
  await shows(page, "dialog", "too long for a link");
  assert.equal(JSON.parse(await downloaded(page, button(page, "Instance file"))).trace, trace.replaceAll("\r", ""));
});

test("nothing scrolls sideways on a narrow screen", async (t) => {
  const page = await openPage(t, { instance: SMALL, width: 360 });
  await page.getByLabel("Show file").fill("0");
  for (const panel of ["Sums", "Over time", "Block size", "Rules", "Costs"]) {
    await openTab(page, panel);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, panel);
  }
});

test("a course's trace opened over a small disk of one's own says so, and offers the usual disk", async (t) => {
  const page = await openPage(t, { instance: SMALL });
  await openFile(page, "input_1024_2_5_5_0.txt", "c:200000\nc:300000\n");
  await shows(page, ".findings", "The disk keeps its 32 blocks");
  await button(page, "Use 32,768 blocks").click();
  await shows(page, ".editor", "32,768 blocks of 1");
  await page.getByText("The disk keeps its").waitFor({ state: "detached" });
});

test("4 KB typed as the block size is 4,096 bytes, and a saved 4 KB stays 4,000", async (t) => {
  const page = await openPage(t, { instance: { version: 1, kind: "files", block_size: "4 KB", trace: "create 1" } });
  await shows(page, ".hint", /blocks of 3\.9\d\sKiB/);
  await page.getByLabel("Block size", { exact: true }).fill("8kb");
  await shows(page, ".hint", /blocks of 8\sKiB/);
});
