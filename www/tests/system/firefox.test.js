// Playwright drives only its own build of Firefox, so these go through Puppeteer, over WebDriver BiDi.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromLink, solve, toLink } from "diskfit";
import puppeteer from "puppeteer-core";
import { serve } from "../../scripts/serve.js";
import { inRoot, onPath } from "../../scripts/shell.js";
import { recordedText } from "../support/recorded.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

test("the main flows work in Firefox", { skip: !executablePath && "Firefox is not installed" }, async (t) => {
  const site = await serve(inRoot("www/dist"));
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1280, height: 900 },
  });
  t.after(() => browser.close().finally(site.close));
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));

  const find = async (selector, text = "") => {
    const look = (selector, text) =>
      [...(document.querySelector("disk-fit").shadowRoot?.querySelectorAll(selector) ?? [])].find((node) =>
        node.textContent.includes(text),
      );
    return page.waitForFunction(look, {}, selector, text);
  };
  const click = async (selector, text) => (await find(selector, text)).click();
  await page.goto(site.url);

  await t.test("typing, undo, and a link that reloads", async () => {
    await click('[id="devices[1].size"]');
    await page.keyboard.press("Home");
    await page.keyboard.type("1");
    await find(".figure", "9.98");
    await page.waitForFunction(() => location.hash);
    assert.equal((await fromLink(await page.evaluate(() => location.href))).devices[1].size, "12 TB");
    await page.reload();
    await find(".figure", "9.98");
    await click("summary", "Examples");
    await click(".menu-item", "raid5");
    await find(".figure", "17.96");
    await click('[aria-label="Undo"]');
    await find(".figure", "9.98");
  });

  await t.test("reading command output", async () => {
    await (await find(".paste textarea")).evaluate((area, text) => {
      area.value = text;
      area.dispatchEvent(new InputEvent("input", { inputType: "insertFromPaste" }));
    }, recordedText("btrfs/usage-full-mirror.txt"));
    await find(".figure", "more fits");
  });

  await t.test("each tab draws the result that Node computes", async () => {
    await page.evaluate(() =>
      addEventListener("diskfit-result", ({ detail }) =>
        Object.assign(window, { [detail.instance.kind]: JSON.stringify(detail) }),
      ),
    );
    for (const tab of ["Placement", "Files", "Partitions"]) {
      await click("[role=tab]", tab);
      const drawn = await page.waitForFunction((kind) => window[kind], {}, tab.toLowerCase());
      const { instance, result } = JSON.parse(await drawn.jsonValue());
      assert.deepEqual(result, await solve(instance));
      await find(".picture svg[data-picture]");
    }
  });

  await t.test("the single file opens a link from disk", async () => {
    const link = await toLink({ version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 });
    await page.goto(pathToFileURL(inRoot("www/dist/diskfit.html")).href + link);
    await find(".figure", "5 stripes");
  });
  assert.deepEqual(errors, []);
});
