// The manual's recipes, with ten figures in each host.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { serve } from "../../scripts/serve.js";
import { newPage, shows, site } from "../support/browser.js";
import { pageOf, TEN } from "../support/figures.js";
import { temporaryFolder } from "../support/folders.js";
import { buildHost, HOSTS } from "../support/hosts.js";

/** Scrolls to each figure in turn, and waits until it has replaced its image. */
async function readThrough(page) {
  await page.locator("disk-fit").nth(9).waitFor();
  for (const element of await page.locator("disk-fit").all()) {
    await element.evaluate((element) => element.scrollIntoView({ block: "center", behavior: "instant" }));
    const [picture, offer] = [element.locator("svg[data-picture]").first(), element.getByText("Show the live figure")];
    await picture.or(offer).filter({ visible: true }).waitFor();
    if (await offer.isVisible()) await offer.click();
    await picture.waitFor();
  }
}

/** The sum of the layout shifts that the reader did not ask for, and the gzipped bytes that diskfit adds. */
async function measured(t, address, width) {
  const page = await newPage(t, { width });
  await page.addInitScript(() => {
    window.shift = 0;
    new PerformanceObserver((list) => {
      for (const { value, hadRecentInput } of list.getEntries()) if (!hadRecentInput) window.shift += value;
    }).observe({ type: "layout-shift", buffered: true });
  });
  const bodies = [];
  page.on("response", (response) => {
    if (response.url().startsWith(site.url) || /\/[\da-f]{12}[.\w-]*\.svg$/.test(response.url()))
      bodies.push(response.body());
  });
  // The images are on the screen well before the live figures, as on a real line.
  await page.route(`${site.url}**`, (route) => setTimeout(() => route.continue(), 200));
  await page.goto(address);
  await readThrough(page);
  const bytes = (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  return { shift: await page.evaluate(() => window.shift), bytes };
}

for (const [name, host] of Object.entries(HOSTS)) {
  test(`ten figures work in ${name}`, { skip: !host.tool() && `${name} cannot be installed` }, async (t) => {
    const folder = temporaryFolder();
    const server = await serve(join(folder, "site"), { routes: { "/favicon.ico": async () => "" } });
    t.after(server.close);
    buildHost(name, { folder, url: server.url, diskfit: site.url, markdown: pageOf(TEN) });

    const plain = await newPage(t, { javaScriptEnabled: false });
    await plain.goto(server.url + host.page);
    const widths = await plain
      .locator("disk-fit a img")
      .evaluateAll((images) => images.map((image) => image.naturalWidth));
    assert.deepEqual(widths, Array(10).fill(640));

    for (const width of [1280, 390]) {
      const { shift, bytes } = await measured(t, server.url + host.page, width);
      t.diagnostic(`${name}, ${width} px: shift ${shift.toFixed(3)}, ${Math.round(bytes / 1000)} kB`);
      assert(shift < 0.1, `the page shifts by ${shift} at ${width} px`);
    }

    // From another page, which some hosts swap without running scripts again.
    const page = await newPage(t);
    await page.goto(server.url, { waitUntil: "networkidle" });
    await page.getByRole("link", { name: "the figures" }).click();
    await readThrough(page);
    for (const figure of [/^2\sTB usable/, "5 stripes", "clients served", "2 partitions"])
      await shows(page, ".figure", figure);
    const onward = await page.getByRole("link", { name: "Open in diskfit" }).first().getAttribute("href");
    assert(onward.startsWith(`${site.url}index.html#1.`), onward);

    // Some of these letters are the hosts' own keys, which turn the page or open the search.
    await page.getByLabel("Name of disk 1").pressSequentially("spare");
    await page.getByLabel("Size of Disk 2", { exact: true }).fill("5");
    await shows(page, ".sentence", /3\sTB of spare is stranded/);
    assert.equal(page.url(), server.url + host.page);

    if (name !== "MkDocs Material") return;
    await page.getByTitle("Dark").click();
    await page.locator(".root.is-dark").nth(9).waitFor();
  });
}
