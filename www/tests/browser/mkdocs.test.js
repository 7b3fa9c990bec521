import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { toLink } from "diskfit";
import { pythonWith } from "../../scripts/python.js";
import { serve } from "../../scripts/serve.js";
import { inRoot, run } from "../../scripts/shell.js";
import { newPage, shows } from "../support/browser.js";
import { temporaryFolder } from "../support/folders.js";

const python = pythonWith("mkdocs-material==9.6.23");

const configuration = (url) => `site_name: Storage notes
site_url: ${url}
theme:
  name: material
  font: false
  features: [navigation.instant]
  palette:
    - { scheme: default, toggle: { icon: material/weather-night, name: Dark } }
    - { scheme: slate, toggle: { icon: material/weather-sunny, name: Light } }
extra_javascript: [diskfit.js]
`;

test("two embeds work in a MkDocs Material site", { skip: !python && "MkDocs cannot be installed" }, async (t) => {
  const folder = temporaryFolder();
  const server = await serve(join(folder, "site"));
  t.after(server.close);
  const pool = { version: 1, kind: "btrfs", devices: [{ size: "8 TB" }, { size: "2 TB" }], data: "raid1" };
  const stripes = { version: 1, kind: "stripes", containers: [9, 3, 2], width: 2 };
  mkdirSync(join(folder, "docs"));
  cpSync(inRoot("www/dist/diskfit.js"), join(folder, "docs/diskfit.js"));
  writeFileSync(join(folder, "mkdocs.yml"), configuration(server.url));
  writeFileSync(join(folder, "docs/index.md"), "# Home\n\nSee [the figures](mirrors.md).\n");
  writeFileSync(
    join(folder, "docs/mirrors.md"),
    `# Mirrors

<disk-fit mode="compact" link="${await toLink(pool)}"></disk-fit>

The same, in small numbers:

<disk-fit mode="picture" link="${await toLink(stripes)}"></disk-fit>
`,
  );
  run(python, ["-m", "mkdocs", "build", "--quiet"], { cwd: folder });
  assert(existsSync(join(folder, "site/mirrors/index.html")));

  const page = await newPage(t);
  await page.goto(server.url, { waitUntil: "networkidle" });
  await page.evaluate(() => Object.assign(window, { sameDocument: true }));
  await page.getByRole("link", { name: "the figures" }).click();
  await shows(page, ".figure", /^2\sTB usable/);
  await shows(page, ".figure", "5 stripes");
  assert(await page.evaluate(() => window.sameDocument), "the theme swapped the page without running scripts again");

  // The theme's own keys: p turns to the previous page, and s opens the search.
  await page.getByLabel("Name of disk 1").pressSequentially("spare");
  await page.getByLabel("Size of Disk 2", { exact: true }).fill("5");
  await shows(page, ".sentence", /3\sTB of spare is stranded/);
  assert.equal(page.url(), `${server.url}mirrors/`);

  await page.getByTitle("Dark").click();
  await page.locator(".root.is-dark").nth(1).waitFor();
});
