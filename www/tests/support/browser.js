// Opens the built site in Chromium. A test fails if the page throws, logs an error or calls another origin.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after } from "node:test";
import { fromLink, toLink } from "diskfit";
import { chromium } from "playwright-core";
import { serve } from "../../scripts/serve.js";
import { ensureChromium } from "../../scripts/setup.js";
import { inRoot } from "../../scripts/shell.js";

// Under a sub-path, as on a project's static host.
export const site = await serve(inRoot("www/dist"), { base: "/tools/diskfit/" });
export const browser = await chromium.launch({ executablePath: await ensureChromium() });
after(async () => {
  await browser.close();
  site.close();
});

/** A blank page that closes with the test `t`. Other options go to Playwright's `newContext`. */
export async function newPage(
  t,
  { width = 1280, dark = false, expectErrors = false, fetchesAhead = false, ...options } = {},
) {
  const context = await browser.newContext({
    viewport: { width, height: 900 },
    colorScheme: dark ? "dark" : "light",
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  // A visitor who saves data is sent only the parts that are used, which spares each test the rest.
  if (!fetchesAhead)
    await context.addInitScript('Object.defineProperty(navigator, "connection", { value: { saveData: true } })');
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => message.type() === "error" && !expectErrors && faults.push(message.text()));
  page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  return page;
}

/** The playground, on a `tab` or on an `instance` opened through its link, with its result drawn. */
export async function openPage(t, { tab, instance, ...options } = {}) {
  const page = await newPage(t, options);
  await page.goto(site.url + (instance ? await toLink(instance) : ""));
  if (tab) await openTab(page, tab);
  await settled(page);
  return page;
}

/** Someone else's page, which holds the instance in an element with these attributes. */
export async function openEmbed(t, instance, attributes, options) {
  const page = await newPage(t, options);
  const head = '<!doctype html><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">';
  const element = `<disk-fit ${attributes} link="${await toLink(instance)}"></disk-fit>`;
  const body = `${head}<script src="embed.js"></script>${element}`;
  await page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site.url}host.html`);
  await settled(page);
  return page;
}

/** Waits until the result, and every answer that the open panel asked for, is drawn. */
export async function settled(page) {
  await page.locator(".first-answer").waitFor({ state: "detached" });
  await page.locator('.outcome[aria-busy="false"]').first().waitFor({ state: "attached" });
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}

/** Opens a model's tab or a panel. */
export async function openTab(page, name) {
  await page.getByRole("tab", { name, exact: true }).click();
  await settled(page);
}

export async function chooseExample(page, title) {
  await page.getByText("Examples", { exact: true }).click();
  await page.locator(".menu-items").getByRole("button", { name: title }).click();
  await settled(page);
}

/** Waits until an element that `selector` matches shows `text`, a string or a pattern. */
export async function shows(page, selector, text) {
  try {
    await page.locator(".first-answer").waitFor({ state: "detached" });
    await page.locator(selector).filter({ hasText: text }).first().waitFor({ timeout: 20_000 });
  } catch {
    assert.fail(
      `${selector} never showed ${text}; it shows ${JSON.stringify(await page.locator(selector).allInnerTexts())}`,
    );
  }
}

/** Pastes through the clipboard, wherever the focus is. */
export async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("ControlOrMeta+V");
}

export async function openFile(page, name, content) {
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Clicks a button and gives the bytes that it downloads. */
export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFile(await download.path());
}

export const instanceOf = (page) =>
  page
    .locator("disk-fit")
    .first()
    .evaluate((element) => element.instance);

/** Waits until the instance in the address passes `test`. Comparing links will not do: each zlib packs differently. */
export async function addressHolds(page, test) {
  // On a first visit the address has no link until an edit has settled.
  const holds = async (url) => url.includes("#") && test(await fromLink(url));
  for (let url = page.url(); !(await holds(url)); url = page.url()) await page.waitForURL(({ href }) => href !== url);
}
