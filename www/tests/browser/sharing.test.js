// What travels with a link, a post, a picture and an embed.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, toLink } from "diskfit";
import {
  addressHolds,
  chooseExample,
  downloaded,
  instanceOf,
  newPage,
  openPage,
  openTab,
  paste,
  settled,
  shows,
  site,
} from "../support/browser.js";

const stripes = { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 };
const button = (page, name) => page.getByRole("button", { name, exact: true });
const selected = (page) => page.locator('[role=tab][aria-selected="true"]').allInnerTexts();
const slider = (page) => page.locator(".player input[type=range]");

test("a link, a reload and an embed show the sender's panel and step", async (t) => {
  const page = await openPage(t, { tab: "Step through" });
  await slider(page).fill("7");
  await page.waitForURL(/#/);
  await addressHolds(page, ({ view }) => view?.step === 7);
  assert.equal(await button(page, "Undo").getAttribute("aria-disabled"), "true");

  const [reader, embed] = [await newPage(t), await newPage(t)];
  await reader.goto(page.url());
  await embed.goto(`${site.url}frame.html?mode=compact${new URL(page.url()).hash}`);
  await page.reload();
  for (const other of [reader, page, embed]) assert.equal(await slider(other).inputValue(), "7");
  assert.deepEqual(await selected(reader), ["btrfs pool", "Step through"]);
});

test("moving a step solves nothing again", async (t) => {
  const page = await openPage(t, { tab: "Step through" });
  await page.evaluate(() =>
    addEventListener("diskfit-result", () => {
      window.solvedAgain = true;
    }),
  );
  await slider(page).fill("3");
  await page.waitForURL(/#/);
  assert.equal(await page.evaluate(() => window.solvedAgain), undefined);
});

test("a view that makes no sense is passed over", async (t) => {
  const page = await openPage(t, { instance: { ...stripes, view: { panel: "Gone", step: { a: 1 }, later: true } } });
  await shows(page, ".figure", "5 stripes");
});

test("Back returns to the previous tab, and loses no work", async (t) => {
  const page = await openPage(t);
  await chooseExample(page, "raid5");
  await openTab(page, "Partitions");
  await page.locator('[id="disk"]').fill("777");
  const edited = await instanceOf(page);
  await page.goBack();
  await shows(page, '[role=tab][aria-selected="true"]', "btrfs pool");
  assert.equal((await instanceOf(page)).data, "raid5");
  await page.goForward();
  await shows(page, '[role=tab][aria-selected="true"]', "Partitions");
  assert.deepEqual(await instanceOf(page), edited);
});

test("a forum post has the answer, the settings and the link, and a name in it stays text", async (t) => {
  const devices = [{ name: "[b]*x*", size: "8 TB" }, { size: "2 TB" }, { size: "2 TB" }];
  const page = await openPage(t, { instance: { version: 1, kind: "btrfs", devices, data: "raid1" } });
  await button(page, "Share").click();
  for (const [markup, expected] of [
    ["Markdown", /^\*\*.*usable.*\*\*\n\n.*\\\[b\\\]\\\*x\\\*.*\[Open in diskfit\]\((\S+)\)$/s],
    ["BBCode", /^\[b\].*usable.*\[\/b\]\n.*\(b\)\*x\*.*\[url=(\S+)\]Open in diskfit\[\/url\]$/s],
    ["Plain text", /usable.*\n.*\[b\]\*x\*.*Open in diskfit: (\S+)$/s],
  ]) {
    await button(page, markup).click();
    await button(page, "Copy for a forum").click();
    await shows(page, ".post", "Copied.");
    const text = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(text, /raid1 data.*8 TB and 2 × 2 TB/);
    assert.match(text, expected);
    assert.deepEqual((await fromLink(expected.exec(text)[1])).devices, devices);
  }
});

test("a saved picture has its headline, its settings and the product's name", async (t) => {
  const page = await openPage(t, { instance: stripes });
  await button(page, "Share").click();
  const svg = String(await downloaded(page, button(page, "Picture as SVG")));
  for (const text of ["5 stripes fit", "cannot be emptied", "Stripes of width 2", "Made with diskfit"])
    assert(svg.includes(text), text);
});

test("a guess stands beside the figure, travels in the link, and goes once it is settled", async (t) => {
  const page = await openPage(t);
  await paste(page, "c:5000\nc:300\na:0:4000\n");
  await shows(page, ".findings", "block size");
  await page.waitForURL(/#/);
  await addressHolds(page, ({ assumed }) => assumed?.length > 0);
  const reader = await newPage(t);
  await reader.goto(page.url());
  await reader.locator(".findings .note", { hasText: "block size" }).getByRole("button", { name: "Confirm" }).click();
  await settled(reader);
  await reader.locator(".findings .note", { hasText: "block size" }).waitFor({ state: "detached" });
});

test("an iframe grows to hold an open menu", async (t) => {
  const page = await newPage(t);
  await page.goto(`${site.url}frame.html?mode=full${await toLink({ ...stripes, containers: [1] })}`);
  await settled(page);
  await page.evaluate(() =>
    addEventListener("message", ({ data }) => {
      window.reported = data.height;
    }),
  );
  await page.getByText("Examples", { exact: true }).click();
  const menu = await page.locator(".menu-items").boundingBox();
  await page.waitForFunction((bottom) => window.reported >= bottom, menu.y + menu.height);
});

test("About leads to the manual, whose embeds are live", async (t) => {
  const page = await openPage(t);
  await button(page, "About diskfit").click();
  await shows(page, "dialog", /Nothing is uploaded.*Golubchik.*Version \d/s);
  const links = await page.locator("dialog a").evaluateAll((links) => links.map(({ href }) => href));
  for (const link of links) assert((await fetch(link)).ok, link);
  await page.goto(links[0]);
  await page.locator("disk-fit").first().scrollIntoViewIfNeeded();
  await shows(page, ".figure", /usable|fits/);
});
