// Installs from a git URL. That makes the optimised build from cold, so this is also where that build is tested.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { solve, toLink } from "diskfit";
import { serve } from "../../scripts/serve.js";
import { inRoot } from "../../scripts/shell.js";
import { newPage } from "../support/browser.js";
import { project, repository, run, useThePackage } from "../support/install.js";

const MOST_BYTES = 340_000;
const MOST_BYTES_WITH_A_PLAN = 400_000;

const gitUrl = repository();
const released = readdirSync(inRoot("www/tests/released"), { recursive: true })
  .filter((file) => file.endsWith(".json"))
  .map((file) => JSON.parse(readFileSync(inRoot("www/tests/released", file), "utf8")));

/** The gzipped bytes that a new visitor is sent before the first result. */
async function weightOf(t, url) {
  const page = await newPage(t);
  await page.addInitScript(() => {
    const sent = () => performance.getEntries().reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0);
    window.weight = new Promise((resolve) => addEventListener("diskfit-result", () => resolve(sent())));
  });
  await page.goto(url);
  return page.evaluate(() => window.weight);
}

test("a git URL gives the library, its types, the element and the command", async (t) => {
  const installed = await useThePackage(t, `git+${gitUrl}`);

  await t.test("the optimised build gives the results of the quick one", async () => {
    const optimised = await import(pathToFileURL(join(installed, "www/lib/index.js")));
    for (const instance of released) assert.deepEqual(await optimised.solve(instance), await solve(instance));
  });

  await t.test("the front page, and a link of each kind, have a result within their budget", async (t) => {
    const site = await serve(join(installed, "www/dist"), { compress: true });
    t.after(site.close);
    const pool = { version: 1, kind: "btrfs", data: "raid1", devices: [{ size: "4 TB" }, { size: "4 TB" }] };
    const planned = await toLink({ ...pool, changes: [{ add: "4 TB" }] });
    const links = { "the front page": "", btrfs: await toLink(pool), "a plan": planned };
    for (const instance of released) links[instance.kind] ??= await toLink(instance);
    for (const [name, link] of Object.entries(links)) {
      const most = link === planned ? MOST_BYTES_WITH_A_PLAN : MOST_BYTES;
      const bytes = await weightOf(t, site.url + link);
      t.diagnostic(`${name}: ${bytes} bytes`);
      // Less than this, and the module was not counted.
      assert(bytes > most / 4 && bytes <= most, `${name} takes ${bytes} bytes`);
    }
  });
});

test("a Rust project can depend on the crate without the wasm dependencies", () => {
  const folder = project({
    "Cargo.toml": `[package]\nname = "consumer"\nedition = "2024"\n[dependencies]\ndiskfit = { git = "${gitUrl}" }\n`,
    "src/main.rs": `use diskfit::stripes::{Instance, solve};
      fn main() { println!("{}", solve(&Instance::new([9, 3, 2], 2)).unwrap().steps); }`,
  });
  assert.equal(run(folder, "cargo", "run", "--quiet"), "5");
  // Not the lock file, which also lists what calamine needs on other targets.
  const built = run(folder, "cargo", "tree", "--prefix=none", "--format={lib}");
  assert.match(built, /^calamine$/m);
  assert.doesNotMatch(built, /wasm|js_sys|schemars/);
});
