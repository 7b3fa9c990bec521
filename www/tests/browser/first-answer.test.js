// The answer that the build draws into the front page, and its hand-over to the live page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { toLink } from "diskfit";
import { instanceOf, newPage, shows, site } from "../support/browser.js";

/** The front page, with the file that matches `late` held back until `release` is called. */
async function held(t, late, options, fragment = "") {
  const page = await newPage(t, options);
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(late, (route) => released.then(() => route.continue()));
  await Promise.all([page.goto(site.url + fragment, { waitUntil: "commit" }), page.waitForRequest(late)]);
  return { page, release, drawn: page.locator(".first-answer") };
}

const PARTS = ".toolbar, .figure, .sentence, .facts, .editor, .editor input, .editor select";
const looksOf = (root) =>
  root.locator(PARTS).evaluateAll((parts) =>
    parts.map((part) => {
      const { x, y, width, height } = part.getBoundingClientRect();
      return [
        part.value ?? part.textContent.replace(/\s/g, ""),
        getComputedStyle(part).color,
        ...[x, y, width, height].map(Math.round),
      ];
    }),
  );

for (const [width, dark] of [
  [360, true],
  [412, false],
  [768, false],
  [1280, true],
  [1700, false],
]) {
  test(`the answer and its picture show before any script, and stay put when it comes: ${width} px`, async (t) => {
    const { page, release, drawn } = await held(t, /page-\w+\.js/, { width, dark });
    assert.match(await drawn.locator(".figure").innerText(), /^3.99\sTB usable/);
    assert.equal(await drawn.locator("[data-picture]:visible").count(), 1);
    const before = await looksOf(drawn);
    release();
    await shows(page, ".figure", "usable");
    assert.deepEqual(await looksOf(page.locator("disk-fit")), before);
  });
}

test("what is typed and chosen before the page is live is kept, and typing goes on", async (t) => {
  const { page, release, drawn } = await held(t, /page-\w+\.js/);
  await drawn.getByLabel("Size of sdc: unit").selectOption("GB");
  await drawn.getByLabel("Data profile", { exact: true }).selectOption("single");
  await drawn.getByLabel("Name of disk 1").fill("big");
  await drawn.getByLabel("Size of sdb", { exact: true }).fill("1");
  release();
  await shows(page, ".figure", /^8\.9/);
  await page.keyboard.type("2");
  const { devices, data } = await instanceOf(page);
  assert.deepEqual(
    [data, devices.map(({ name, size }) => `${name} ${size}`)],
    ["single", ["big 8 TB", "sdb 12 TB", "sdc 2 GB"]],
  );
});

test("a paste and a press before the page is live take effect", async (t) => {
  const pasted = await held(t, /capacity-\w+\.wasm/);
  await pasted.drawn.getByText("Paste your own pool").click();
  await pasted.drawn.getByLabel("Paste your own pool").fill("3x5TB raid1");
  pasted.release();
  await shows(pasted.page, ".figure", /^7\.\d+\sTB usable/);

  const pressed = await held(t, /page-\w+\.js/);
  await pressed.drawn.getByRole("tab", { name: "Files" }).click();
  pressed.release();
  await shows(pressed.page, ".figure", /reads/);
});

test("a link never shows the example's answer", async (t) => {
  const link = await toLink({ version: 1, kind: "stripes", containers: [1], width: 1 });
  const { page, release, drawn } = await held(t, /page-\w+\.js/, {}, link);
  await page.locator("disk-fit").waitFor({ state: "attached" });
  assert.equal(await drawn.count(), 0);
  release();
  await shows(page, ".figure", "1 stripe");
});
