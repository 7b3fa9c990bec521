// npm run pictures: redraws the README's screenshot, and each picture in the manual from the instance above it.
import { readdirSync, readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { serve } from "./serve.js";
import { ensureChromium } from "./setup.js";
import { inRoot, say } from "./shell.js";

const { toLink } = await import(new URL("../lib/index.js", import.meta.url).href);
const site = await serve(inRoot("www/dist"));
const browser = await chromium.launch({ executablePath: await ensureChromium() });

/** @param {string} address @param {{ width: number, height: number }} viewport */
async function open(address, viewport) {
  const page = await browser.newPage({ viewport });
  await page.goto(site.url + address);
  await page.locator('.outcome[aria-busy="false"]').waitFor();
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
  return page;
}

for (const name of readdirSync(inRoot("docs")).filter((name) => name.endsWith(".md"))) {
  const text = readFileSync(inRoot("docs", name), "utf8");
  for (const [, json = "", path = ""] of text.matchAll(/```json\n([^`]*)```\s*!\[.*\]\((pictures\/.*)\)/g)) {
    const page = await open(`frame.html?mode=picture${await toLink(JSON.parse(json))}`, { width: 760, height: 200 });
    await page.locator(".stage").screenshot({ path: inRoot("docs", path) });
  }
}
await (await open("", { width: 1280, height: 800 })).screenshot({ path: inRoot("docs/screenshot.png") });
await browser.close();
site.close();
say("redrew the pictures in docs");
