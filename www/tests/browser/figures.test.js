// Figures in other people's pages, and what a link, a post and a picture carry.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fromLink, read, toLink, toSvg } from "diskfit";
import { serve } from "../../scripts/serve.js";
import { inRoot } from "../../scripts/shell.js";
import {
  addressHolds,
  downloaded,
  instanceOf,
  newPage,
  openPage,
  paste,
  settled,
  shows,
  site,
} from "../support/browser.js";
import { TEN } from "../support/figures.js";
import { temporaryFolder } from "../support/folders.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const POOL = 'text="8TB + 2TB raid1"';

async function host(t, body, { before, ...options } = {}) {
  const folder = temporaryFolder();
  const head = `<!doctype html><title>Host</title><link rel="icon" href="data:,"><script src="${site.url}embed.js" defer></script>`;
  writeFileSync(join(folder, "index.html"), head + body);
  const server = await serve(folder);
  t.after(server.close);
  const page = await newPage(t, options);
  await before?.(page);
  await page.goto(server.url);
  return page;
}

test("a figure whose source is missing or unusable is an error, and never the example", async (t) => {
  const faulty = ['mode="picture"', 'mode="compact"', 'mode="panel"', 'link=""', 'text="no disks here"'];
  const page = await host(
    t,
    `${faulty.map((it) => `<disk-fit ${it}></disk-fit>`).join("")}<disk-fit id="bare"></disk-fit>`,
  );
  await page
    .locator(".placeholder[role=alert]")
    .nth(faulty.length - 1)
    .waitFor();
  await shows(page, "#bare .figure", "usable");
  assert.equal(await page.locator(".figure").count(), 1);
});

test("a figure takes text, a caption and one panel alone", async (t) => {
  const page = await host(
    t,
    `<disk-fit id="a" mode="picture" ${POOL} caption="<b>Two disks"></disk-fit>
    <disk-fit id="b" mode="panel" panel="all-profiles" ${POOL}></disk-fit>
    <disk-fit id="c" mode="panel" panel="absent" ${POOL}></disk-fit>`,
  );
  await shows(page, "#a .figure", /^2\sTB usable/);
  await shows(page, "#a .caption", "<b>Two disks");
  await shows(page, "#b .panels", "raid0");
  assert.equal(await page.locator("#b :is(.figure, .picture svg):visible").count(), 0);
  await shows(page, "#c .panels", /Name a panel.*all-profiles/);
  await page.locator("#a").evaluate((element) => element.setAttribute("text", "2x4TB raid1"));
  await shows(page, "#a .figure", /^3\.99\sTB usable/);
});

test("a figure far down a dark page prints, in dark ink", async (t) => {
  const page = await host(
    t,
    `<body style="color: #eee"><div style="height: 9000px"></div><disk-fit mode="picture" ${POOL}></disk-fit>`,
  );
  await shows(page, ".root.is-dark .figure", "usable");
  await page.emulateMedia({ media: "print" });
  const colors = [".figure", "svg text"].map((part, i) =>
    page
      .locator(part)
      .first()
      .evaluate((node, paint) => getComputedStyle(node)[paint], i ? "fill" : "color"),
  );
  assert.deepEqual(await Promise.all(colors), ["rgb(26, 31, 41)", "rgb(26, 31, 41)"]);
});

test("an embed.js that was cached before a redeploy still works", async (t) => {
  const current = readdirSync(inRoot("www/dist")).find((name) => name.startsWith("embed-"));
  const body = readFileSync(inRoot("www/dist/embed.js"), "utf8").replace(current, "embed-000000000000.js");
  const before = (page) =>
    page.route(`${site.url}embed.js`, (route) => route.fulfill({ body, contentType: "text/javascript" }));
  await shows(await host(t, `<disk-fit mode="picture" ${POOL}></disk-fit>`, { before }), ".figure", /^2\sTB usable/);
});

test("an image stays while its figure cannot load", async (t) => {
  const before = (page) => page.route(/-module-/, (route) => route.abort());
  const image = '<a href="#"><img alt="A pool" width="640" height="300"></a>';
  const page = await host(t, `<disk-fit mode="picture" ${POOL}>${image}</disk-fit>`, { before, expectErrors: true });
  await shows(page, "[role=alert]", "could not fetch");
  assert(await page.getByAltText("A pool").isVisible());
});

/** Every shape and word of the main pictures, with the paint that the browser gives it. */
const shapesIn = (page, pictures) =>
  page.locator(`${pictures} :is(rect, path, circle, text)`).evaluateAll((shapes) =>
    shapes.map((shape) => {
      const { fill, stroke, strokeWidth, fontSize, fontWeight } = getComputedStyle(shape);
      // A mixed color is given as fractions.
      const rounded = (paint) =>
        paint.replace(
          /color\(srgb (.*)\)/,
          (_, parts) =>
            `rgb(${parts
              .split(" ")
              .map((part) => Math.round(255 * part))
              .join(", ")})`,
        );
      const text = shape.localName === "text" ? [shape.textContent.replace(/\s+/g, " "), fontSize, fontWeight] : [];
      return [shape.localName, rounded(fill), rounded(stroke), strokeWidth, ...text].join();
    }),
  );

test("a picture drawn without a browser is painted as the page paints it", async (t) => {
  const [page, file] = [await newPage(t, { width: 634 }), await newPage(t)];
  const folder = temporaryFolder();
  for (const [i, [, text]] of TEN.slice(1, 8).entries()) {
    const [instance, theme] = [await read(text), i % 2 ? "dark" : "light"];
    await page.goto(`${site.url}frame.html?mode=picture&theme=${theme}${await toLink(instance)}`);
    await settled(page);
    const width = await page
      .locator(".picture svg[data-picture]")
      .first()
      .evaluate((svg) => svg.clientWidth);
    writeFileSync(join(folder, "figure.svg"), await toSvg(instance, { theme, width: width + 40 }));
    await file.goto(`file://${folder}/figure.svg`);
    assert.deepEqual(
      await shapesIn(file, "[data-picture]"),
      await shapesIn(page, ".picture [data-picture]"),
      instance.kind,
    );
  }
});

test("a link written by hand opens, and Share offers one only if it loses nothing", async (t) => {
  const page = await newPage(t);
  await page.goto(`${site.url}#q=8TB+2x2TB+raid1`);
  await shows(page, ".figure", /^3\.99\sTB usable/);
  assert.match(await page.title(), /^3\.99\sTB usable · diskfit$/);
  await button(page, "Share").click();
  await shows(page, "dialog", "#q=8TB+2x2TB+raid1");
  await page.keyboard.press("Escape");
  await page.getByRole("tab", { name: "Why" }).click();
  await button(page, "Share").click();
  await shows(page, "dialog .post", "usable");
  await page.getByText("by hand").waitFor({ state: "detached" });
});

test("ids stay out of the address, the link, the post and the picture, but not out of the work", async (t) => {
  const page = await openPage(t);
  await paste(
    page,
    `Label: none  uuid: 0b7e1c52-aaaa-4bbb-8ccc-5d1e2f3a4b5c
\tTotal devices 2 FS bytes used 1.00TiB
\tdevid    1 size 7.28TiB used 1.01TiB path /dev/mapper/ata-DISK_SN4K7Q1234
\tdevid    2 size 3.64TiB used 1.01TiB path /dev/sdb
`,
  );
  await addressHolds(page, ({ devices }) => devices.length === 2);
  const hasId = (value) => JSON.stringify(value).includes("SN4K7Q1234");
  assert(!hasId(await fromLink(page.url())));
  await page.reload();
  await settled(page);
  assert(hasId(await instanceOf(page)));
  await button(page, "Share").click();
  const outgoing = async () => {
    await shows(page, "dialog .post", "Open in diskfit");
    return [
      await fromLink(await page.getByLabel("Link", { exact: true }).inputValue()),
      await page.locator("dialog .post").innerText(),
      String(await downloaded(page, button(page, "Picture as SVG"))),
      String(await downloaded(page, button(page, "Instance file"))),
    ].map(hasId);
  };
  await shows(page, "dialog .names", "these names: sdb.");
  assert.deepEqual(await outgoing(), [false, false, false, true]);
  await page.getByLabel("Keep serial numbers").check();
  await shows(page, "dialog .names", "SN4K7Q1234");
  assert.deepEqual(await outgoing(), [true, true, true, true]);
});

test("a link keeps an open fold, and a post and a picture an open plan", async (t) => {
  const page = await openPage(t, { tab: "Plan" });
  await page.getByText("Which size is worth buying?").click();
  await page.getByLabel("The new disk goes").selectOption({ label: "In place of sdb" });
  await page.getByText("As a table").click();
  await addressHolds(page, ({ view }) => view?.folds?.length === 2);
  const reader = await newPage(t);
  await reader.goto(page.url());
  await reader.locator(".chart table").waitFor();
  assert.equal(await reader.getByLabel("The new disk goes").inputValue(), "1");
  await page.getByText("As a table").click();
  await addressHolds(page, ({ view }) => view?.folds?.length === 1);

  await page.getByRole("button", { name: /^Show steps: Add a disk/ }).click();
  await settled(page);
  await button(page, "Share").click();
  await shows(page, "dialog .post", /Plan: .*Step 1: /s);
  assert.match(String(await downloaded(page, button(page, "Picture as SVG"))), /Step 1: .*The disks after step 1/);
});
