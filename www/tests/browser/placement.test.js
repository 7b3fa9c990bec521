import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "diskfit";
import { chooseExample, downloaded, instanceOf, openPage, openTab, paste, settled, shows } from "../support/browser.js";

const tab = "Placement";
const button = (page, name) => page.getByRole("button", { name, exact: true });

const placement = (disks, demands, rest) => ({
  version: 1,
  kind: "placement",
  disks,
  colors: demands.map((demand) => ({ demand })),
  ...rest,
});

test("the answer follows the disks, and a bad field is marked in place", async (t) => {
  const page = await openPage(t, { tab });
  await shows(page, ".figure", "395 of 400 clients served");
  await shows(page, ".sentence", "This is optimal");
  await page.getByLabel("Slots of disk 1").fill("4");
  await shows(page, ".figure", "400 of 400");
  await page.getByLabel("Demand of item 2").fill("1.5");
  await shows(page, ".field.is-invalid", "whole number");
});

test("servers with room to spare are loaded evenly, and a link to a panel that was merged opens the new one", async (t) => {
  const instance = placement([{ storage: 6, load: 1000, count: 3 }], [500, 300, 100, 100, 50, 50], {
    view: { panel: "Theory" },
  });
  const page = await openPage(t, { instance });
  await shows(page, ".sentence", "at 36.7% of its load limit. No placement is more even.");
  await shows(page, "#panel", "How even the load is");
});

test("a color lights up by pointer, by its field and by the arrow keys", async (t) => {
  const page = await openPage(t, { tab });
  await page.locator(".color-shapes", { hasText: "Western" }).last().hover();
  await shows(page, ".color-caption", /^Western, 71 clients: 71 on Server \d\.$/);
  assert.equal(await page.locator(".color-label.is-lit input").first().inputValue(), "Western");
  await page.getByLabel("Demand of item 12").focus();
  await shows(page, ".color-caption", "Silent, 5 clients: 5 unserved.");
  assert.equal(await page.locator(".color-shapes.is-lit").count(), 1);
  await page.getByRole("group", { name: "Items on the disks" }).press("ArrowRight");
  await shows(page, ".color-caption", /^(?!Silent).* on Server/);
});

test("a long search streams in, stops, and can be given more work", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "A long search");
  await shows(page, ".sentence", /might serve up to \d+ more clients/);
  assert((await page.locator(".picture rect").count()) < 1000);
  await button(page, "Search longer").click();
  await button(page, "Stop").click();
  await shows(page, ".search-status", "Stopped.");
  await shows(page, ".figure", /3\d,\d{3} of 39,989/);
  assert.equal((await instanceOf(page)).effort, 4);
});

test("the algorithms compare", async (t) => {
  const page = await openPage(t, { instance: placement([{ storage: 2, load: 4, count: 2 }], [3, 2, 1, 1, 1]) });
  await openTab(page, "Why");
  await page.getByText("The three algorithms").click();
  await shows(page, "#panel", /Sliding window\s*6 served.*Approximation scheme\s*7 served.*Best\s*7 served/s);

  await button(page, "Show above: Sliding window").click();
  await shows(page, ".sentence", "might serve up to 1 more client");
});

test("the scheme finishes on the opening example", async (t) => {
  const page = await openPage(t, { tab });
  await openTab(page, "Why");
  await page.getByText("The three algorithms").click();
  await shows(page, "#panel", /Approximation scheme\s*3[6-9]\d served/);
  assert.doesNotMatch(await page.locator("#panel").innerText(), /did not finish/);
});

test("with no slots, disks or colors, the page says what is missing", async (t) => {
  const disk = { storage: 2, load: 4 };
  for (const [disks, demands, sentence] of [
    [[{ ...disk, storage: 0 }], [9], "No disk has both a slot and a load limit"],
    [[{ ...disk, storage: 0 }, disk], [9], "the disks with slots are at their load limits"],
    [[], [9], "There are no disks yet"],
    [[disk], [], "Add an item, or paste"],
  ]) {
    const page = await openPage(t, { instance: placement(disks, demands) });
    await shows(page, ".sentence", sentence);
    if (disks.length > 0 && demands.length > 0) continue;
    await openTab(page, "What if…");
    await shows(page, "#panel", "This needs a disk, and an item");
  }
});

test("a color without a name is called the same in the picture and the editor", async (t) => {
  const page = await openPage(t, { instance: placement([{ storage: 2, load: 4 }], [3]) });
  await shows(page, ".color-shapes text", "Item 1");
});

test("the scheme says when it ran the sliding window", async (t) => {
  const instance = placement([{ storage: 2, load: 4, count: 2 }], [3, 2, 1, 1, 1], { algorithm: "ptas" });
  const page = await openPage(t, { instance });
  await shows(page, ".findings", "The scheme finished");
  await page.getByText("Advanced").click();
  await page.getByLabel("Epsilon").fill("0.2");
  await shows(page, ".findings", "so the scheme used it");
});

test("the generators replace the instance, or say why not", async (t) => {
  const page = await openPage(t, { tab });
  await page.getByText("Advanced").click();
  await page.getByLabel("Skew θ").fill("1");
  await page.getByLabel("Clients in all").fill("360");
  await button(page, "Replace the items").click();
  await shows(page, ".figure", "360 of 360");
  await button(page, "PARTITION").click();
  await button(page, "Replace disks and items").click();
  await shows(page, ".figure", "1,728 of 1,728");
  await button(page, "Tight").click();
  await button(page, "Replace disks and items").click();
  await shows(page, ".figure", "45 of 48");
  await page.getByLabel("Slots k").fill("8");
  await button(page, "Replace disks and items").click();
  await shows(page, ".note", "needs a square");
});

test("the least load and the fewest disks can be applied", async (t) => {
  const page = await openPage(t, { tab });
  await openTab(page, "What if…");
  await button(page, "Use a load limit of 141").click();
  await shows(page, ".figure", "400 of 400");
  await page.getByLabel("Load limit of disk 1").fill("100");
  await button(page, "Use 5 disks").click();
  assert.equal((await instanceOf(page)).disks[0].count, 5);
});

test("a layout is scored beside the best, and follows a removed color", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "a layout to beat");
  await shows(page, ".figure", /276 of 300.*your layout serves 176/s);
  await button(page, "Remove item 1").click();
  await shows(page, ".figure", /of 190.*your layout serves 112/s);
  await openTab(page, "Your turn");
  await page.getByLabel("Slots of disk 3").fill("3");
  await shows(page, ".findings", "“Archive” has only 3 slots");
  await shows(page, ".figure", "but does not fit");
});

test("the figures hold the optimum beside the sliding window", async (t) => {
  const page = await openPage(t, { tab });
  await openTab(page, "Why");
  await page.getByText("The paper’s experiment").click();
  await button(page, "3: θ = 0").click();
  await settled(page);
  await page.getByText("As a table").click();
  await shows(page, "#panel thead", /Optimum\s*Sliding window/);
  await shows(page, "#panel tbody tr", /^\s*2\s*7\.4%\s*11%\s*17\.2%\s*33\.3%\s*$/);
});

test("the placement downloads with its names as text, and reads back as a layout", async (t) => {
  const instance = placement([{ name: "<img src=x>", storage: 1, load: 9 }], [], {
    colors: [
      { name: "=1+1", demand: 4 },
      { name: "Left out", demand: 1 },
    ],
  });
  const page = await openPage(t, { instance });
  await openTab(page, "Tables");
  const csv = String(await downloaded(page, button(page, "Download CSV")));
  assert.equal(csv, "\ufeffdisk,color,clients,disk_name,color_name\r\n0,0,4,<img src=x>,'=1+1\r\n,1,0,,Left out\r\n");
  assert.deepEqual(JSON.parse(await downloaded(page, button(page, "Download JSON"))), await solve(instance));
  assert.equal(await page.locator("disk-fit img").count(), 0);
  await paste(page, csv);
  await shows(page, ".figure", "your layout serves 4");
});

test("colors pasted from a spreadsheet replace only the colors", async (t) => {
  const page = await openPage(t, { tab });
  await page.getByLabel("Load limit of disk 1").fill("90");
  await page.locator(".figure").click();
  await paste(page, "name\tdemand\nNews\t350\nWeather\t90\n");
  await shows(page, ".figure", "360 of 440");
});

test("an item with no copy is named, and one click keeps it", async (t) => {
  const page = await openPage(t, { tab });
  await shows(page, ".sentence", "“Silent” gets no copy");
  await button(page, "Keep a copy of every item").click();
  await shows(page, ".sentence", "with every item kept");
  await shows(page, ".figure", /3[0-8]\d of 400/);
});

test("next week's demand starts from this week's layout, within a limit on new copies", async (t) => {
  const page = await openPage(t, { instance: placement([{ storage: 2, load: 10, count: 2 }], [9, 9, 1]) });
  await openTab(page, "Your turn");
  await page.getByText("Copies to make and drop").click();
  await button(page, "Use diskfit’s placement as my layout").click();
  await page.getByLabel("Most new copies").fill("0");
  await page.getByLabel("Demand of item 1").fill("16");
  await page.getByLabel("Demand of item 2").fill("3");
  await shows(page, ".sentence", "with no new copy");
  await page.getByLabel("Most new copies").fill("1");
  await shows(page, ".figure", "20 of 20");
  await shows(page, "#panel", "1 copy to make");
  await page.getByRole("img", { name: "Clients served against new copies" }).waitFor();
  const csv = String(await downloaded(page, button(page, "Download the changes")));
  assert.match(csv, /\nmake,\d,0,Disk \d,Item 1\r/);
});

test("each disk's failure is shown, the worst first", async (t) => {
  const disks = [
    { name: "Big", storage: 1, load: 9 },
    { name: "Small", storage: 1, load: 2 },
  ];
  const page = await openPage(t, { instance: placement(disks, [9, 2]) });
  await openTab(page, "What if…");
  await shows(page, "#panel p", /worst disk to lose is Big\. Then\s+2 clients/);
  await shows(page, "#panel tbody tr", /Small\s*9\s*2\s*1\s*Item 2/);
});

test("the certificate downloads, and the even split stands beside the steered figure", async (t) => {
  const page = await openPage(t, { tab });
  await chooseExample(page, "Experts on GPUs");
  await shows(page, ".findings", "inference engines");
  await openTab(page, "Why");
  await shows(page, "#panel", "Split evenly");
  const certificate = JSON.parse(await downloaded(page, button(page, "Download the certificate")));
  assert.deepEqual(certificate, (await solve(await instanceOf(page))).certificate);
});

test("the scheme shows how it cut a large disk", async (t) => {
  const disks = [
    { storage: 1, load: 10 },
    { name: "Large", storage: 40, load: 400 },
  ];
  const page = await openPage(t, { instance: placement(disks, [300, 50, 9], { algorithm: "ptas", epsilon: 0.2 }) });
  await shows(page, "svg", /Large.*2 × 13 and 1 × 14/s);
});
