// The ways in which the module reaches a page, and what an unfit browser or host is told.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { toLink } from "diskfit";
import { serve } from "../../scripts/serve.js";
import { inRoot } from "../../scripts/shell.js";
import { instanceOf, newPage, openPage, openTab, paste, settled, shows, site } from "../support/browser.js";
import { temporaryFolder } from "../support/folders.js";

test("the site fetches the module once, as a file that a second visit finds in the cache", async (t) => {
  const page = await newPage(t);
  const transferred = async () => {
    await page.goto(site.url);
    await shows(page, ".figure", "usable");
    const entries = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.toJSON()));
    assert(!entries.some(({ name }) => name.endsWith("/diskfit.js")));
    return entries.filter(({ name }) => /capacity-\w+\.wasm$/.test(name)).map(({ transferSize }) => transferSize > 0);
  };
  assert.deepEqual([await transferred(), await transferred()], [[true], [false]]);
});

test("the site works where the module is sent under the wrong type", async (t) => {
  const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "text/plain" };
  const host = await serve(inRoot("www/dist"), { types });
  t.after(host.close);
  const page = await newPage(t);
  await page.goto(host.url);
  await shows(page, ".figure", "usable");
});

test("a module that is not on the host is named", async (t) => {
  const page = await newPage(t, { expectErrors: true });
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto(site.url);
  await shows(page, "[role=alert]", /could not fetch capacity-\w+\.wasm \(status 404\)/);
});

/** The parts that have been asked for, without their hashes. */
function partsFetched(page) {
  const parts = [];
  page.on("request", (request) => parts.push(...(/\/((?!page)[a-z-]+)-\w{12}\./.exec(request.url())?.slice(1) ?? [])));
  return parts;
}

test("a link fetches its own model first, and the rest once its result is drawn", async (t) => {
  const page = await newPage(t, { fetchesAhead: true });
  const parts = partsFetched(page);
  await page.addInitScript(() => {
    window.requestIdleCallback = (run) => (window.isIdle ? setTimeout(run) : setTimeout(requestIdleCallback, 20, run));
  });
  await page.goto(site.url + (await toLink({ version: 1, kind: "align", start: 1, capacity: 5, interval: 4 })));
  await shows(page, ".figure", /./);
  assert.deepEqual(parts.toSorted(), ["partitions", "partitions-views"]);
  const last = page.waitForRequest(/files-views/);
  await page.evaluate("window.isIdle = true");
  await last;
  assert(parts.includes("read") && !parts.includes("sheets"), `${parts}`);
});

test("only a pool that needs a plan fetches the planner", async (t) => {
  const pool = { version: 1, kind: "btrfs", data: "raid1", devices: [{ size: "4 TB" }, { size: "4 TB" }] };
  const inUse = { ...pool, devices: pool.devices.map((device) => ({ ...device, used: "1 TB" })) };
  const modules = [];
  for (const instance of [pool, inUse, { ...pool, changes: [{ add: "4 TB" }] }]) {
    const page = await newPage(t);
    const parts = partsFetched(page);
    await page.goto(site.url + (await toLink(instance)));
    await settled(page);
    modules.push(parts.filter((part) => part !== "btrfs-views"));
  }
  assert.deepEqual(modules, [["capacity"], ["btrfs"], ["btrfs"]]);
});

test("embed.js fetches only its model, from another origin that sends no CORS headers", async (t) => {
  const page = await newPage(t);
  const parts = partsFetched(page);
  const link = await toLink({ version: 1, kind: "files", block_size: 8, trace: "c:20" });
  const body = `<script src="${site.url}embed.js" defer></script><disk-fit mode="compact" link="${link}"></disk-fit>`;
  const folder = temporaryFolder();
  writeFileSync(join(folder, "index.html"), `<!doctype html><link rel="icon" href="data:,">${body}`);
  const host = await serve(folder);
  t.after(host.close);
  await page.goto(host.url);
  await shows(page, ".figure", /./);
  assert.deepEqual(parts.toSorted(), ["embed", "files-module", "files-views"]);
});

/** Opens the page with no way to fetch what `pattern` matches. `mend` restores the connection, and tries again. */
async function cutOffFrom(t, pattern) {
  const page = await newPage(t, { expectErrors: true });
  await page.route(pattern, (route) => route.abort());
  await page.goto(site.url);
  await shows(page, ".figure", "usable");
  const mend = async () => {
    await shows(page, "[role=alert]", /could not fetch.*Your input is kept/);
    await page.unroute(pattern);
    await page.getByRole("button", { name: "Try again" }).click();
  };
  return { page, mend };
}

for (const [part, pattern] of Object.entries({ view: /placement-views-/, module: /placement-\w+\.wasm/ })) {
  test(`a tab whose ${part} cannot be fetched says so, loses no work, and can be tried again`, async (t) => {
    const { page, mend } = await cutOffFrom(t, pattern);
    await page.getByLabel("Size of sdb", { exact: true }).fill("7");
    await page.getByRole("tab", { name: "Placement" }).click();
    await mend();
    await shows(page, ".figure", "served");
    await openTab(page, "btrfs pool");
    assert.equal((await instanceOf(page)).devices[1].size, "7 TB");
  });
}

test("a paste whose reader cannot be fetched is kept, and can be tried again", async (t) => {
  const { page, mend } = await cutOffFrom(t, /read-\w+\.wasm/);
  await paste(page, "3x5TB raid1");
  await shows(page, "[role=alert]", "The paste was not read");
  assert.equal(await page.locator(".paste textarea").inputValue(), "3x5TB raid1");
  await mend();
  await shows(page, ".figure", /^7\.\d+\sTB usable/);
});

test("About links to the licences, which name the libraries of the modules and of the script", async (t) => {
  const page = await openPage(t);
  await page.getByRole("button", { name: "About" }).click();
  const href = await page.getByRole("link", { name: "Licences" }).getAttribute("href");
  const bundles = ["dist/diskfit.js", "dist/diskfit.html", "lib/index.js", "lib/cli.js", "lib/element.js"];
  const texts = [await (await fetch(href)).text(), ...bundles.map((file) => readFileSync(inRoot("www", file), "utf8"))];
  for (const text of texts) {
    for (const library of ["serde_json", "calamine", "wasm-bindgen", "lit-html"]) {
      assert(new RegExp(`^${library} [\\d.]+ \\(`, "m").test(text), library);
    }
  }
});

test("index.html works from disk too", async (t) => {
  const page = await newPage(t, { expectErrors: true });
  await page.goto(pathToFileURL(inRoot("www/dist/index.html")).href);
  await shows(page, ".figure", "usable");
});

test("a browser that lacks a feature is told so", async (t) => {
  for (const lack of [
    "delete Array.prototype.toSorted",
    "delete window.DecompressionStream",
    "delete window.WebAssembly",
  ]) {
    const page = await newPage(t);
    await page.addInitScript(lack);
    await page.goto(site.url);
    await shows(page, "[role=alert]", /needs a newer browser.*Firefox 115/);
  }
});

test("so is one that cannot even run the script", async (t) => {
  const page = await newPage(t, { javaScriptEnabled: false });
  await page.goto(site.url);
  await page.getByText("Firefox 115").waitFor({ state: "visible" });
});

test("it works under Trusted Types, given the lit-html policy", async (t) => {
  const policy = "require-trusted-types-for 'script'; trusted-types lit-html";
  const host = await serve(inRoot("www/dist"), { headers: { "content-security-policy": policy } });
  t.after(host.close);
  const page = await newPage(t, { expectErrors: true });
  await page.goto(host.url);
  await shows(page, ".figure", "usable");
});
