// In Chromium: the time between frames while a handle is dragged, and how soon the answer follows.
import { chromium } from "playwright-core";
import { serve } from "../scripts/serve.js";
import { ensureChromium } from "../scripts/setup.js";
import { inRoot } from "../scripts/shell.js";
import { median, printTable } from "./support.js";

const KINDS = ["btrfs", "stripes", "placement", "align"];

/** Runs in the page, once the mouse is down. It moves the pointer in every frame, to and fro. @param {{ x: number, y: number }} start */
async function swing({ x, y }) {
  /** @type {number[][]} */
  const [frames = [], delays = []] = [];
  let [last, moved] = [Number(await new Promise(requestAnimationFrame)), 0];
  addEventListener("diskfit-result", () => delays.push(performance.now() - moved));
  const element = /** @type {any} */ (document.querySelector("disk-fit"));
  for (let frame = 0; frame < 240; frame++) {
    const [by, before, time] = [140 * Math.sin(frame / 10), JSON.stringify(element.instance), performance.now()];
    document.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX: x + by, clientY: y - by }));
    if (JSON.stringify(element.instance) !== before) moved = time;
    const now = await new Promise(requestAnimationFrame);
    frames.push(now - last);
    last = now;
  }
  return { frames, delays };
}

export async function measure() {
  const site = await serve(inRoot("www/dist"));
  const browser = await chromium.launch({ executablePath: await ensureChromium() });
  const rows = [];
  for (const kind of KINDS) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.goto(`${site.url}#tab=${kind}`);
    await page.waitForTimeout(3000);
    const box = await page.locator(".knob").nth(1).boundingBox();
    const start = { x: (box?.x ?? 0) + (box?.width ?? 0) / 2, y: (box?.y ?? 0) + (box?.height ?? 0) / 2 };
    await page.mouse.move(start.x, start.y);
    await page.mouse.down();
    const { frames, delays } = await page.evaluate(swing, start);
    const sorted = frames.toSorted((a, b) => a - b);
    rows.push([
      kind,
      median(frames),
      sorted[Math.floor(0.95 * sorted.length)] ?? 0,
      sorted.at(-1) ?? 0,
      delays.length,
      median(delays),
    ]);
    await page.close();
  }
  printTable(["Kind", "Median frame, ms", "95th percentile", "Longest", "Answers drawn", "Move to answer, ms"], rows);
  await browser.close();
  site.close();
}
