// The site in www/dist and the library in www/lib.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { bundle, bundleFiles } from "./esbuild.js";
import { bundleViews, shelving } from "./parts.js";
import { HASHED } from "./serve.js";
import { inRoot } from "./shell.js";

/**
 * @typedef {object} Materials
 * @property {Record<string, { wasm: Uint8Array, packed: string }>} modules `packed` is gzipped and in base64.
 * @property {string} licenses
 * @property {boolean} minify
 */

const www = (/** @type {string} */ path) => inRoot("www", path);
const hashOf = (/** @type {string | Uint8Array} */ content) =>
  createHash("sha256").update(content).digest("hex").slice(0, 12);
const asComment = (/** @type {string} */ text) => `/*!\n${text.replaceAll("*/", "* /")}\n*/\n`;

/** @param {Record<string, Uint8Array>} modules @param {boolean} thoroughly @returns {Materials["modules"]} */
export function pack(modules, thoroughly) {
  const packed = (/** @type {Uint8Array} */ wasm) => gzipSync(wasm, { level: thoroughly ? 9 : 1 }).toString("base64");
  return Object.fromEntries(Object.entries(modules).map(([name, wasm]) => [name, { wasm, packed: packed(wasm) }]));
}

/** @param {string} stem @param {string} ending @param {string | Uint8Array} content */
const hashedName = (stem, ending, content) => `${stem}-${hashOf(content)}${ending}`;

/**
 * Writes a file of the site under a name that changes with its content, so that it can be cached for ever.
 * @param {string} stem @param {string} ending @param {string | Uint8Array} content
 */
function writeHashed(stem, ending, content) {
  const name = hashedName(stem, ending, content);
  writeFileSync(www(`dist/${name}`), content);
  return name;
}

/** The front page's first answer as markup, from these scripts of the site. @param {string} page @param {Record<string, string>} files */
async function firstAnswer(page, files) {
  const parts = [files["btrfs-views.js"], files["engine.js"]];
  const styles = await bundle("styles/index.css", { minify: true });
  const worker = new Worker(new URL("first-answer.js", import.meta.url), { workerData: { page, parts, styles } });
  const [markup] = await once(worker, "message");
  await worker.terminate();
  return `${markup}<script>${await bundle("first-visit.ts", { format: "iife", minify: true })}</script>`;
}

/** Also writes the package's element. `extra` is markup for the end of index.html. @param {Materials} materials */
export async function writeSite({ modules, licenses, minify }, extra = "") {
  /** @type {import("./esbuild.js").Options} */
  const script = { format: "iife", minify };
  const { views, plugin } = await bundleViews(minify);
  const packedModules = Object.entries(modules).map(([name, { packed }]) => [`${name}-module`, `"${packed}"`]);
  /** @type {[string, string][]} */
  const sources = Object.entries({ ...views, ...Object.fromEntries(packedModules) });
  // Two builds on one page must not take each other's parts.
  const shelf = `diskfit ${hashOf(sources.join())}`;
  const parts = new Map(sources.map(([name, source]) => [name, shelving(shelf, name, source)]));

  for (const folder of ["dist", "lib"]) mkdirSync(www(folder), { recursive: true });
  for (const name of readdirSync(www("dist")).filter((name) => HASHED.test(name))) rmSync(www(`dist/${name}`));
  const constants = {
    DISKFIT_FILES: Object.fromEntries([
      ...[...parts].map(([name, code]) => [`${name}.js`, writeHashed(name, ".js", code)]),
      ...Object.entries(modules).map(([name, { wasm }]) => [`${name}.wasm`, writeHashed(name, ".wasm", wasm)]),
    ]),
    DISKFIT_SHELF: shelf,
    DISKFIT_WORKER: await bundle("api/worker.ts", script),
    DISKFIT_STYLES: await bundle("styles/index.css", { minify }),
  };
  const main = (/** @type {string} */ entry, /** @type {string} */ DISKFIT_SCRIPT) =>
    bundle(entry, { ...script, plugins: [plugin] }, { ...constants, DISKFIT_SCRIPT });

  const sheets = parts.get("sheets-module") ?? "";
  const usualParts = [...parts.values()].filter((part) => part !== sheets).join("");
  const element = usualParts + (await main("element/index.ts", "diskfit")) + asComment(licenses);
  // Neither a bundler nor a single file leaves anything beside the script, so these bring the module for sheets along.
  const whole = sheets + element;
  const template = readFileSync(www("index.html"), "utf8");
  const pageWith = (/** @type {string} */ scripts, firstAnswer = "") =>
    template.replace("<!-- scripts -->", () => scripts).replace("<!-- first answer -->", () => firstAnswer);
  const page = writeHashed("page", ".js", await main("page.ts", "page"));
  const embed = writeHashed("embed", ".js", await main("element/index.ts", "embed"));
  const files = {
    "dist/index.html": pageWith(
      `<script src="${page}"></script>${extra}`,
      await firstAnswer(page, constants.DISKFIT_FILES),
    ),
    "dist/embed.js": await bundle("embed.ts", script, {
      DISKFIT_SCRIPT: "embed",
      DISKFIT_FILES: { "embed.js": embed },
    }),
    "dist/frame.html": readFileSync(www("frame.html"), "utf8").replace("embed.js", embed),
    "dist/frame.js": await bundle("frame.ts", script),
    "dist/diskfit.js": element,
    // Inside a script element, `<!--` would change where the HTML parser looks for the end.
    "dist/diskfit.html": pageWith(`<script>${whole.replaceAll("<!--", "\\x3C!--")}</script>`),
    "dist/licenses.txt": licenses,
    "lib/element.js": whole,
  };
  for (const [path, text] of Object.entries(files)) writeFileSync(www(path), text);
}

/** Lets the views be drawn with no page around them. @type {import("esbuild").Plugin} */
const withoutPage = {
  name: "without a page",
  setup(build) {
    build.onResolve({ filter: /^\..*\/(define|tooltip|client)\.js$/ }, ({ importer }) =>
      importer.startsWith(www("src")) ? { path: www("src/figure/no-page.ts") } : undefined,
    );
  },
};

/** @type {import("esbuild").Plugin} */
const modulesFromFiles = {
  name: "modules from files",
  setup: (build) => build.onResolve({ filter: /^\.\/packed\.js$/ }, () => ({ path: www("src/cli/modules.ts") })),
};

/** The functions and the command. @param {Materials} materials */
export async function writeLibrary({ modules, licenses }) {
  const DISKFIT_MODULES = Object.fromEntries(Object.entries(modules).map(([name, { packed }]) => [name, packed]));
  /** @type {import("./esbuild.js").Options} */
  const library = {
    format: "esm",
    charset: "utf8",
    footer: { js: asComment(licenses) },
    // These builds of lit need no document, and run in a browser too.
    platform: "neutral",
    conditions: ["node"],
    mainFields: ["module", "main"],
    // By its path, it is the build that imports nothing from Node.
    alias: { "@lit-labs/ssr-client": inRoot("node_modules/@lit-labs/ssr-client") },
    plugins: [withoutPage],
  };
  const constants = { DISKFIT_MODULES, DISKFIT_STYLES: await bundle("styles/index.css", { minify: true }) };
  writeFileSync(www("lib/index.js"), await bundle("api/index.ts", library, constants));

  // The command must start quickly, so it reads only the modules and the code that a run needs.
  const DISKFIT_FILES = Object.fromEntries(
    Object.entries(modules).map(([name, { wasm }]) => [name, hashedName(name, ".wasm", wasm)]),
  );
  /** @type {import("./esbuild.js").Options} */
  const command = {
    ...library,
    platform: "node",
    target: "node20.12",
    footer: {},
    splitting: true,
    outdir: www("lib"),
    entryNames: "cli",
    chunkNames: "cli-[name]-[hash]",
    plugins: [withoutPage, modulesFromFiles],
  };
  for (const { path, text } of await bundleFiles("cli/index.ts", command, { ...constants, DISKFIT_FILES })) {
    if (path === www("lib/cli.js")) writeFileSync(path, text + asComment(licenses), { mode: 0o755 });
    else writeFileSync(path, text);
  }
}
