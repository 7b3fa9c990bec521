// The same inputs through each interface: Rust, the library, the command, an embed and the page.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { serve } from "../scripts/serve.js";
import { ensureChromium } from "../scripts/setup.js";
import { fail, inRoot } from "../scripts/shell.js";
import { INPUTS } from "./inputs.js";
import { instance, median, printTable, time } from "./support.js";

const TEXTS = Object.values(INPUTS);
/** Shown between two runs in a browser, so that each has a new result to draw. */
const OTHER = instance("stripes", { containers: [3, 2], width: 2 });

/** @param {string} program @param {string[]} words @param {string} [input] */
function outputOf(program, words, input) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd: inRoot(), input, maxBuffer: 1 << 28 });
  if (status !== 0) fail(String(stderr));
  return String(stdout);
}

/** @returns {number[]} */
function inRust() {
  const file = inRoot("target/inputs.json");
  writeFileSync(file, JSON.stringify(TEXTS));
  return JSON.parse(outputOf("cargo", ["bench", "--locked", "--target-dir=target", "--bench=inputs", "--", file]));
}

/** For each text, the median of five runs after one to warm up. @param {(text: string) => Promise<number>} timeOf */
async function medians(timeOf) {
  const column = [];
  for (const text of TEXTS) {
    const times = [];
    for (let run = 0; run < 6; run++) times.push(await timeOf(text));
    column.push(median(times.slice(1)));
  }
  return column;
}

async function inJavaScript() {
  const { read, solve } = await import(pathToFileURL(inRoot("www/lib/index.js")).href);
  return medians(async (text) => {
    const start = performance.now();
    await solve(await read(text));
    return performance.now() - start;
  });
}

/** Runs in the browser. The page is given the text by a paste, and an embed by its attribute. @param {string} text */
async function timeToDraw(text) {
  const element = /** @type {HTMLElement} */ (document.querySelector("disk-fit"));
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const drawn = new Promise((resolve) => addEventListener("diskfit-result", resolve, { once: true }));
  const start = performance.now();
  if (!element.hasAttribute("page")) element.setAttribute("text", text);
  else document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  await drawn;
  element.getBoundingClientRect();
  return performance.now() - start;
}

/** The columns of an embed and of the page. */
async function inChromium() {
  const site = await serve(inRoot("www/dist"));
  const browser = await chromium.launch({ executablePath: await ensureChromium() });
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const body = '<!doctype html><script src="embed.js"></script><disk-fit></disk-fit>';
  await page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  const columns = [];
  for (const path of ["host.html", ""]) {
    await page.goto(site.url + path);
    await page.waitForTimeout(2000);
    const timeOf = async (/** @type {string} */ text) => {
      await page.evaluate(timeToDraw, OTHER);
      await page.waitForTimeout(150);
      return page.evaluate(timeToDraw, text);
    };
    columns.push(await medians(timeOf));
  }
  await browser.close();
  site.close();
  return columns;
}

export async function measure() {
  const [rust, library] = [inRust(), await inJavaScript()];
  const ownStart = time(() => outputOf(process.execPath, ["--eval", ""]), 15);
  const command = TEXTS.map((text) =>
    time(() => outputOf(process.execPath, [inRoot("www/lib/cli.js"), "-"], text), 15),
  );
  const columns = [rust, library, command, ...(await inChromium())];
  const rows = Object.keys(INPUTS).map((title, row) => [title, ...columns.map((column) => column[row] ?? "")]);
  printTable(
    ["Input", "Rust, ms", "JavaScript, ms", "The command, ms", "An embed, ms", "The page, ms"],
    [["Node's own start", "", "", ownStart, "", ""], ...rows],
  );
}
