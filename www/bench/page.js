// In Chromium: from an edit to its paint, and the longest task on the main thread.
import { writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { serve } from "../scripts/serve.js";
import { ensureChromium } from "../scripts/setup.js";
import { inRoot } from "../scripts/shell.js";
import { workloads } from "./files.js";
import { median, printTable, shipped } from "./support.js";

/** Each tab's field to edit, two values to alternate, and its largest example. */
const TABS = [
  { tab: "btrfs pool", field: "devices[1].size", values: ["3", "2"], largest: "raid5 on a drawer" },
  { tab: "Placement", field: "colors[0].demand", values: ["127", "128"], largest: "200 disks" },
  { tab: "Files", field: "block_size", values: ["128", "100"], largest: "409,113" },
  { tab: "Partitions", field: "disk", values: ["255", "256"], largest: "Six partitions" },
];

/**
 * Runs in the page. The edits are spread evenly over the phases of a frame, as key presses are. Each is timed until its
 * result is laid out, and then until the frame that shows it has been painted.
 * @param {{ field: string, values: string[], event: string }} edits
 */
async function timeEdits({ field, values, event }) {
  const root = /** @type {ShadowRoot} */ (document.querySelector("disk-fit")?.shadowRoot);
  const input = /** @type {HTMLInputElement} */ (root.getElementById(field) ?? root.querySelector(field));
  const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
  const painted = () => new Promise(requestAnimationFrame).then(() => pause());
  const isBusy = () => root.querySelector('[aria-busy="true"]') !== null;
  const times = [];
  for (const [index, value] of values.entries()) {
    await pause(60).then(painted);
    await pause(50 + (index % 17));
    const start = performance.now();
    const result = event ? new Promise((resolve) => addEventListener(event, resolve, { once: true })) : pause();
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    await result;
    while (!event && isBusy()) await pause();
    root.host.getBoundingClientRect();
    const drawn = performance.now() - start;
    await painted();
    times.push({ drawn, painted: performance.now() - start });
  }
  return times;
}

export async function measure() {
  const site = await serve(inRoot("www/dist"));
  const browser = await chromium.launch({ executablePath: await ensureChromium() });
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.addInitScript(`
    window.tasks = [];
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
    addEventListener("diskfit-result", () => { window.firstResult ??= performance.now() });`);
  // Playwright's own selectors run on the page's main thread, so the measured steps do without them.
  const press = (/** @type {string} */ selector, /** @type {string} */ text) =>
    page.evaluate(
      `[...document.querySelector("disk-fit").shadowRoot.querySelectorAll("${selector}")].find((node) => node.textContent.includes("${text}")).click()`,
    );
  const settle = async () => {
    await page.waitForTimeout(400);
    await page.waitForFunction(
      `!document.querySelector("disk-fit").shadowRoot.querySelector('[aria-busy="true"]')`,
      null,
      { polling: 200 },
    );
    await page.waitForTimeout(600);
  };
  const longestTask = async () => {
    const longest = Number(await page.evaluate("Math.max(0, ...tasks.splice(0))"));
    return longest > 0 ? longest : "none";
  };

  await page.goto(site.url);
  await settle();
  const load = [await page.evaluate("firstResult").then(Number), await longestTask()];
  const rows = [];
  for (const { tab, field, values, largest } of TABS) {
    await press("[role=tab]", tab);
    await settle();
    await longestTask();
    const times = await page.evaluate(timeEdits, {
      field,
      values: Array(20).fill(values).flat(),
      event: "diskfit-result",
    });
    const whileEditing = await longestTask();
    await press(".menu-item", largest);
    await settle();
    rows.push([
      tab,
      median(times.map(({ drawn }) => drawn)),
      median(times.map(({ painted }) => painted)),
      whileEditing,
      await longestTask(),
    ]);
  }
  printTable(
    ["Tab", "Edit to layout ms", "Edit to paint ms", "Task over 50 ms, editing", "Task over 50 ms, largest example"],
    rows,
  );

  const { trace } = JSON.parse(
    (await workloads(await shipped())).find(({ title }) => title.includes("409,113"))?.json ?? "",
  );
  const file = inRoot("target/input_1024_200_9_0_0.txt");
  writeFileSync(file, trace);
  const devtools = await page.context().newCDPSession(page);
  const { result: input } = await devtools.send("Runtime.evaluate", {
    expression: `document.querySelector("disk-fit").shadowRoot.querySelector("input[type=file]")`,
  });
  await longestTask();
  await devtools.send("DOM.setFileInputFiles", { objectId: input.objectId, files: [file] });
  await settle();
  const opening = await longestTask();
  const steps = Array.from({ length: 40 }, (_, i) => String(((i + 1) * 253_019) % 409_313));
  const scrubs = (await page.evaluate(timeEdits, { field: ".player input", values: steps, event: "" })).map(
    ({ painted }) => painted,
  );
  printTable(
    ["A 409,313-line trace", "ms"],
    [
      ["Task over 50 ms, opening it", opening],
      ["Scrub to paint, median", median(scrubs)],
      ["Scrub to paint, longest", Math.max(...scrubs)],
    ],
  );
  printTable(["First result, from loopback, ms", "Task over 50 ms, loading"], [load]);
  console.log(`Chromium ${browser.version()}`);
  await browser.close();
  site.close();
}
