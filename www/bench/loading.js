// From asking for the site to its first result, on a fast line and a slow one, with an empty cache and a full one.
import { chromium } from "playwright-core";
import { serve } from "../scripts/serve.js";
import { ensureChromium } from "../scripts/setup.js";
import { inRoot } from "../scripts/shell.js";
import { median, printTable } from "./support.js";

/** The slow one is Lighthouse's “slow 4G”. Throughput is in bytes a second, and -1 is no limit. */
const LINES = {
  Loopback: { latency: 0, downloadThroughput: -1 },
  "1.6 Mbit/s, 150 ms": { latency: 150, downloadThroughput: 200_000 },
};
const VISITORS = 5;

const WATCH = `
  window.longest = 0;
  new PerformanceObserver((list) => list.getEntries().forEach((task) => { longest = Math.max(longest, task.duration); })).observe({ type: "longtask" });
  window.firstResult = new Promise((resolve) => addEventListener("diskfit-result", () => resolve(performance.now())));`;

/** @param {string} folder A built site. */
export async function measure(folder = inRoot("www/dist")) {
  const browser = await chromium.launch({ executablePath: await ensureChromium() });
  const rows = [];
  for (const [line, conditions] of Object.entries(LINES)) {
    const site = await serve(folder, { compress: conditions.latency > 0 });
    /** @type {{ ms: number, paint: number, longest: number }[][]} */
    const [cold, cached] = [[], []];
    for (let visitor = 0; visitor < VISITORS; visitor++) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
      const network = await page.context().newCDPSession(page);
      await network.send("Network.enable");
      await network.send("Network.emulateNetworkConditions", { offline: false, uploadThroughput: -1, ...conditions });
      await page.addInitScript(WATCH);
      for (const visits of [cold, cached]) {
        await page.goto("about:blank");
        await page.waitForTimeout(300);
        await page.goto(site.url);
        const ms = Number(await page.evaluate("firstResult"));
        await page.waitForTimeout(500);
        const paint = Number(
          await page.evaluate('performance.getEntriesByName("first-contentful-paint")[0].startTime'),
        );
        visits?.push({ ms, paint, longest: Number(await page.evaluate("longest")) });
      }
      await page.context().close();
    }
    const middle = (/** @type {typeof cold} */ visits = []) => median(visits.map(({ ms }) => ms));
    rows.push([
      line,
      median(cold?.map(({ paint }) => paint) ?? []),
      middle(cold),
      middle(cached),
      median(cold?.map(({ longest }) => longest) ?? []) || "none",
    ]);
    site.close();
  }
  printTable(["Line", "First answer shown, ms", "Live result, cold, ms", "Cached, ms", "Task over 50 ms, cold"], rows);
  await browser.close();
}
