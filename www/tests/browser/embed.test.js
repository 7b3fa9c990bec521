import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromLink, toLink } from "diskfit";
import { serve } from "../../scripts/serve.js";
import { inRoot } from "../../scripts/shell.js";
import { addressHolds, newPage, openPage, openTab, shows, site } from "../support/browser.js";
import { examplesIn } from "../support/docs.js";
import { temporaryFolder } from "../support/folders.js";

const stripes = { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 };
const link = await toLink(stripes);
const script = `<script src="${site.url}diskfit.js" defer></script>`;
const folder = temporaryFolder();

/** Someone else's page, on another origin. */
async function host(t, body, { policy, ...options } = {}) {
  writeFileSync(join(folder, "index.html"), `<!doctype html><title>Host</title>${body}`);
  writeFileSync(join(folder, "favicon.ico"), "");
  const server = await serve(folder, { headers: policy ? { "content-security-policy": policy } : {} });
  after(server.close);
  const page = await newPage(t, options);
  await page.addInitScript(() => {
    window.results = [];
    window.blocked = [];
    addEventListener(
      "securitypolicyviolation",
      ({ blockedURI }) => blockedURI.endsWith("favicon.ico") || window.blocked.push(blockedURI),
    );
    addEventListener("diskfit-result", ({ target, detail }) => window.results.push([target.id, detail.result.steps]));
  });
  await page.goto(server.url);
  return page;
}

const results = async (page, count) => {
  await page.waitForFunction((count) => window.results.length >= count, count);
  return page.evaluate(() => window.results.toSorted());
};

const linkedFrom = async (page, url) =>
  fromLink(await page.locator(`a[href^="${url}index.html#"]`).getAttribute("href"));

test("an instance comes from a link, a file, a child or the property, and all share one worker", async (t) => {
  const wide = (first) => JSON.stringify({ ...stripes, containers: [first, 50] });
  writeFileSync(join(folder, "instance.json"), wide(6));
  const page = await host(
    t,
    `${script}
    <disk-fit id="a" mode="picture" link="${link}"></disk-fit>
    <disk-fit id="b" mode="picture" src="instance.json"></disk-fit>
    <disk-fit id="c" mode="picture"><script type="application/json">${wide(7)}</script></disk-fit>
    <disk-fit id="d" mode="picture"></disk-fit>
    <script>document.getElementById("d").instance = ${wide(8)}</script>`,
  );
  assert.deepEqual(await results(page, 4), [
    ["a", 5],
    ["b", 6],
    ["c", 7],
    ["d", 8],
  ]);
  assert.equal(page.workers().length, 1);

  await page.evaluate(
    ([link, instance]) => {
      window.results = [];
      document.getElementById("b").setAttribute("link", link);
      document.getElementById("d").instance = instance;
    },
    [link, { ...stripes, width: 1 }],
  );
  assert.deepEqual(await results(page, 2), [
    ["b", 5],
    ["d", 14],
  ]);
});

test("the script works as a module too", async (t) => {
  const server = await serve(inRoot("www/dist"), { headers: { "access-control-allow-origin": "*" } });
  after(server.close);
  const page = await host(
    t,
    `<script type="module" src="${server.url}diskfit.js"></script><disk-fit mode="picture" link="${link}"></disk-fit>`,
  );
  assert.deepEqual(await linkedFrom(page, server.url), stripes);
});

test("a bad instance is an error in its place", async (t) => {
  const page = await host(
    t,
    `${script}<disk-fit mode="picture" src="absent.json"></disk-fit><disk-fit link="${link.slice(0, -3)}"></disk-fit>`,
    { expectErrors: true },
  );
  await shows(page, "[role=alert]", "absent.json could not be fetched (status 404)");
  await shows(page, "[role=alert]", "cut short");
});

test("an embed with an image starts when scrolled near, and ends its worker when removed", async (t) => {
  const page = await host(
    t,
    `${script}<div style="height: 5000px"></div><disk-fit mode="compact" link="${link}"><img alt="Stripes"></disk-fit>`,
  );
  await page.locator(".placeholder").waitFor({ state: "attached" });
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(() => requestAnimationFrame(resolve))));
  assert.equal(page.workers().length, 0);
  await page.locator("disk-fit").scrollIntoViewIfNeeded();
  await shows(page, ".figure", "5 stripes");
  await Promise.all([
    new Promise((resolve) => page.workers()[0].once("close", resolve)),
    page.locator("disk-fit").evaluate((element) => element.remove()),
  ]);
});

test("an embed leaves its host alone, and links to the playground", async (t) => {
  const page = await host(
    t,
    `${script}<style>p, input { color: red; font-size: 40px } body { text-transform: uppercase }</style>
    <input id="own" autofocus><disk-fit mode="compact" link="${link}"></disk-fit>
    <script>window.keys = []; addEventListener("keydown", (event) => keys.push(event.key))</script>`,
  );
  await shows(page, ".figure", "5 stripes");
  assert.equal(await page.evaluate(() => document.activeElement.id), "own");
  await page.keyboard.press("ControlOrMeta+Z");
  await page.getByLabel("Width").fill("");
  await page.keyboard.type("3");
  await page.keyboard.press("ArrowLeft");
  await shows(page, ".figure", "2 stripes");
  assert.equal((await linkedFrom(page, site.url)).width, 3);
  const traces = await page.evaluate(async () => ({
    address: [location.hash, history.state],
    stored: localStorage.length + sessionStorage.length + (await indexedDB.databases()).length,
    sheets: document.styleSheets.length + document.adoptedStyleSheets.length,
    keys: window.keys.slice(1),
  }));
  assert.deepEqual(traces, { address: ["", null], stored: 0, sheets: 1, keys: ["Z"] });
  assert.equal(await page.locator(".figure").evaluate((figure) => getComputedStyle(figure).textTransform), "none");
});

test("an embed follows its host's width and theme", async (t) => {
  const page = await host(
    t,
    `${script}<style>.night { color: #eee; background: #111 }</style>
    <div style="width: 340px"><disk-fit mode="compact" link="${link}"></disk-fit></div>`,
    { dark: true },
  );
  await page.locator("svg[data-picture]").waitFor();
  assert((await page.locator("svg[data-picture]").boundingBox()).width < 340);
  assert.equal(await page.locator(".root.is-dark").count(), 0);
  await page.evaluate(() => document.body.classList.add("night"));
  await page.locator(".root.is-dark").waitFor();
});

test("every tab works under the least Content-Security-Policy", async (t) => {
  const origin = new URL(site.url).origin;
  const page = await host(t, `${script}<disk-fit></disk-fit>`, {
    policy: examplesIn("docs/embedding.md", "text")[0].trim().replace("https://example.org", origin),
    expectErrors: true,
  });
  for (const tab of ["Placement", "Files", "Partitions", "btrfs pool"]) {
    await openTab(page, tab);
    for (const panel of await page.locator(".panels [role=tab]").allInnerTexts()) await openTab(page, panel);
    assert((await page.locator(".picture svg").count()) > 0);
  }
  assert.deepEqual(await page.evaluate(() => window.blocked), []);
  assert.equal(page.workers().length, 1);
});

test("where workers are forbidden, it works without one", async (t) => {
  const policy = `default-src 'none'; script-src ${new URL(site.url).origin} 'wasm-unsafe-eval'`;
  const page = await host(t, `${script}<disk-fit mode="compact" link="${link}"></disk-fit>`, {
    policy,
    expectErrors: true,
  });
  await page.getByLabel("Width").fill("3");
  await shows(page, ".figure", "2 stripes");
  assert.deepEqual([page.workers().length, await page.evaluate(() => window.blocked)], [0, ["blob"]]);
});

test("both snippets in the Share dialog work, and the iframe reports its height", async (t) => {
  const playground = await openPage(t, { instance: stripes });
  await playground.getByRole("button", { name: "Share" }).click();
  await playground.getByText("Embed in a page").click();
  await playground.getByRole("group", { name: "iframe snippet" }).waitFor();
  const snippets = await playground.locator("dialog .more pre").allInnerTexts();
  const page = await host(
    t,
    `<script>addEventListener("message", ({ data }) => { window.reported = data })</script>${snippets.join("")}`,
  );
  await shows(page, ".figure", "5 stripes");
  const frame = page.frameLocator("iframe");
  await shows(frame, ".figure", "5 stripes");
  await frame.getByRole("button", { name: "Add container" }).click();
  await frame.getByText("Container 4").first().waitFor({ state: "attached" });
  await shows(frame, ".figure", "7 stripes");
  const height = Math.ceil((await frame.locator("disk-fit").boundingBox()).height);
  await page.waitForFunction(
    (height) => window.reported?.type === "diskfit-height" && window.reported.height === height,
    height,
  );
});

test("an iframe whose script was stripped is still tall enough", async (t) => {
  const playground = await openPage(t, { tab: "Placement" });
  await playground.getByRole("button", { name: "Share" }).click();
  await playground.getByText("Embed in a page").click();
  const snippet = await playground.getByRole("group", { name: "iframe snippet" }).innerText();
  const page = await host(t, `<div style="width: 640px">${snippet.split("<script>")[0]}</div>`);
  const frame = page.frameLocator("iframe");
  await shows(frame, ".figure", "served");
  const [needed, given] = [await frame.locator("disk-fit").boundingBox(), await page.locator("iframe").boundingBox()];
  assert(needed.height <= given.height && needed.height > given.height - 120, `${needed.height} in ${given.height}`);
});

test("the manual's snippets work", async (t) => {
  const page = await host(
    t,
    examplesIn("docs/embedding.md", "html").join("").replaceAll("https://example.org/diskfit/", site.url),
  );
  await shows(page, ".figure", /^2\sTB usable/);
  await shows(page.frameLocator("iframe"), ".figure", "usable");
  await page.waitForFunction(() => document.querySelector("iframe").height > 250);
});

test("diskfit.html works from disk, links included", async (t) => {
  const page = await newPage(t, { offline: true });
  const file = pathToFileURL(inRoot("www/dist/diskfit.html")).href;
  await page.goto(file + link);
  await page.getByLabel("Width").fill("3");
  await shows(page, ".figure", "2 stripes");
  await addressHolds(page, ({ width }) => width === 3);
  assert.equal(page.workers().length, 1);
  await page.getByRole("button", { name: "Share" }).click();
  assert.equal(await page.getByLabel("Link", { exact: true }).inputValue(), page.url());
});
