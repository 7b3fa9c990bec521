// The Placement tab as a playground: its handles, Your turn and the player, by mouse, finger and keyboard.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { chooseExample, instanceOf, openEmbed, openPage, openTab, settled, shows } from "../support/browser.js";
import { byFinger, byMouse, centreOf } from "../support/pointers.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const knob = (page, name) => page.getByRole("slider", { name });
const demandsIn = async (page) => (await instanceOf(page)).colors.map(({ demand }) => demand);
const PHONE = { width: 360, hasTouch: true, isMobile: true };
const PROJECTOR = { viewport: { width: 1280, height: 720 } };

const placement = (disk, demands, rest) => ({
  version: 1,
  kind: "placement",
  disks: [disk],
  colors: demands.map((demand) => ({ demand })),
  ...rest,
});
const HIT = placement({ storage: 2, load: 10, count: 2 }, [14, 3, 2, 1]);
const SLIP = placement({ storage: 2, load: 4, count: 2 }, [3, 2, 1, 1, 1]);
const TURN = { ...SLIP, view: { panel: "your-layout" } };
const STEPS = { ...SLIP, view: { panel: "step-through" } };

/** Pixels to a client, from where the knobs of the first two demands stand. */
async function clientWidth(page) {
  const [[first, second], x] = [await demandsIn(page), async (name) => (await centreOf(knob(page, name))).x];
  return ((await x("Item 1’s")) - (await x("Item 2’s"))) / (first - second);
}

test("the mouse drags a demand on a scale that holds still, as one step of Undo", async (t) => {
  const page = await openPage(t, { instance: HIT });
  const [pixels, second] = [await clientWidth(page), await centreOf(knob(page, "Item 2’s"))];
  const drag = await byMouse(page, knob(page, "Item 1’s"));
  await drag.to(-7 * pixels);
  await shows(page, ".figure", "13 of 13");
  assert.equal((await centreOf(knob(page, "Item 2’s"))).x, second.x);
  await drag.to(2 * pixels);
  await drag.end();
  await shows(page, ".figure", "20 of 22");
  await button(page, "Undo").click();
  assert.deepEqual(await demandsIn(page), [14, 3, 2, 1]);
});

test("a finger raises a row's load limit in a compact embed, and the keys go on from there", async (t) => {
  const page = await openEmbed(t, HIT, 'mode="compact"', PHONE);
  const drag = await byFinger(page, knob(page, "Each disk’s load limit"));
  await drag.to(0, -120);
  await drag.end();
  await shows(page, ".figure", "20 of 20");
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await shows(page, ".figure", "19 of 20");
  assert.deepEqual((await instanceOf(page)).disks, [{ storage: 2, load: 13, count: 2 }]);
  await knob(page, "Item 4’s").press("ArrowRight");
  assert.deepEqual(await demandsIn(page), [14, 3, 2, 2]);
});

test("typed demands of replicas have handles; a cluster, a picture and a large instance have none", async (t) => {
  const replicas = { ...placement({ storage: 9, load: 1, count: 2 }, [9, 3, 2]), kind: "replicas" };
  const page = await openPage(t, { instance: replicas });
  const pixels = await clientWidth(page);
  const drag = await byMouse(page, knob(page, "Item 1’s"));
  await drag.to(-4 * pixels);
  await drag.end();
  await shows(page, ".sentence", "every node has its fair share");
  assert.deepEqual(await demandsIn(page), [5, 3, 2]);
  for (const [instance, mode] of [
    [{ ...replicas, system: "opensearch" }, "compact"],
    [replicas, "picture"],
    [HIT, "picture"],
    [placement({ storage: 9, load: 9, count: 2 }, Array(17).fill(1)), "compact"],
  ]) {
    const embed = await openEmbed(t, instance, `mode="${mode}"`);
    await embed.locator("svg[data-picture]").waitFor();
    assert.equal(await embed.locator(".knob").count(), 0);
  }
});

/** Each pair is an item and a disk, counted from 1. */
async function put(page, how, ...pairs) {
  for (const [item, disk] of pairs) {
    await page.getByRole("button", { name: `Item ${item}, wanted` })[how]();
    await button(page, `Put Item ${item} on Disk ${disk}`)[how]();
    await button(page, `Take Item ${item} off Disk ${disk}`).waitFor();
  }
}

test("a layout made with the mouse is scored against the sliding window and the optimum", async (t) => {
  const page = await openPage(t, { instance: SLIP });
  await openTab(page, "Your turn");
  assert.equal(await page.locator(".picture svg").count(), 0, "the solution is not given away");
  await put(page, "click", [1, 1], [2, 1], [3, 2], [4, 2]);
  await shows(page, "#panel", /You serve\s*6\s*Sliding window\s*6\s*Optimum\s*7/);
  await shows(page, "#panel .note", "You match the sliding window, and are 1 client short of the optimum.");
  assert.equal(await button(page, "Disk 1 has no free slot").getAttribute("aria-disabled"), "true");
  await button(page, "Take Item 4 off Disk 2").click();
  await shows(page, "#panel .note", "You are 1 client behind the sliding window");
  await button(page, "Start again").click();
  await shows(page, "#panel .note", "The disks are empty.");
  await button(page, "Undo").click();
  assert.equal((await instanceOf(page)).layout.length, 3);
});

test("a finger beats the sliding window in an embedded panel", async (t) => {
  const page = await openEmbed(t, TURN, 'mode="panel"', PHONE);
  await put(page, "tap", [1, 1], [3, 1], [2, 2], [4, 2]);
  await shows(page, ".note.is-good", "You beat the sliding window by 1 client, and no layout serves more.");
});

test("the keyboard goes from an item to the disks and back", async (t) => {
  const page = await openPage(t, { instance: TURN });
  await page.getByRole("button", { name: "Item 2, wanted" }).press("Enter");
  await button(page, "Put Item 2 on Disk 1").waitFor();
  for (const key of ["Tab", "Space", "Shift+Tab", "Enter"]) await page.keyboard.press(key);
  await button(page, "Put Item 1 on Disk 1").waitFor();
  await page.keyboard.press("Enter");
  assert.deepEqual((await instanceOf(page)).layout, [
    { disk: 1, color: 1 },
    { disk: 0, color: 0 },
  ]);
});

test("the player shows each position with its sum and its verdict, and is in view on a projector", async (t) => {
  const page = await openPage(t, { tab: "Placement", ...PROJECTOR });
  await chooseExample(page, "where the sliding window slips");
  const { y, height } = await page.locator("#panel svg[data-picture]").boundingBox();
  assert((await page.evaluate(() => scrollY)) === 0 && y + height <= 720, `it ends at ${y + height}`);
  await shows(page, ".window-story", /Rejected: 1 is short .* grows/);
  for (const story of [
    /1 \+ 1 = 2 .* slides/,
    /1 \+ 1 = 2/,
    /Rejected: 1 \+ 2 = 3/,
    /Taken: 2 \+ 3 = 5 .* Item 1 is split/,
  ]) {
    await button(page, "Step forward").click();
    await shows(page, ".window-story", story);
  }
  await page.getByRole("slider", { name: "Move" }).press("End");
  await shows(page, ".window-story", /Taken: 1 \+ 1 = 2 .* the list ends here.* serves 6 clients/s);
  await chooseExample(page, "Twelve films");
  await knob(page, "Heist’s demand").waitFor();
});

test("a finger fills a disk at a time, and steps back from there", async (t) => {
  const page = await openEmbed(t, STEPS, 'mode="panel"', PHONE);
  await button(page, "Fill the next disk").tap();
  await shows(page, "svg", "4 clients served so far");
  await button(page, "Step back").tap();
  await shows(page, ".window-story", "Rejected: 1 + 2 = 3");
});

test("a link to a quiz opens on the player, at the disk that it names, and any position opens", async (t) => {
  for (const [view, story] of [
    [{ panel: "Step through", quiz: 1, round: 1, step: 2 }, "serves 6 clients"],
    [{ panel: "step-through", position: 1e12 }, "serves 6 clients"],
    [{ panel: "step-through", position: -0.5, step: -3 }, "Rejected: 1 is short"],
  ]) {
    await shows(await openPage(t, { instance: { ...SLIP, view } }), ".window-story", story);
  }
});

test("the tight example shows its guarantee, and the tools for operators only on request", async (t) => {
  const page = await openPage(t, { tab: "Placement", ...PROJECTOR });
  await chooseExample(page, "the worst case for 4 slots");
  await shows(page, ".figure", "16 of 18");
  await shows(page, ".picture .note", "88.8% of that, so at least 16.");
  const tools = page.getByText("Keep a copy of every item").or(page.getByRole("tab", { name: "What if…" }));
  assert.equal(await tools.count(), 0);
  await page.getByText("Advanced").click();
  await button(page, "Show the tools for operators").click();
  await page.getByRole("tab", { name: "What if…" }).waitFor();
});

test("axe finds nothing in the handles, the game or the player", async (t) => {
  const page = await openPage(t, { instance: { ...SLIP, layout: [{ disk: 0, color: 0 }] }, dark: true });
  await page.evaluate(axe.source);
  for (const panel of ["Why", "Your turn", "Step through"]) {
    await openTab(page, panel);
    await settled(page);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
  }
});
