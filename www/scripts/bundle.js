// TypeScript to the site in www/dist and the library in www/lib.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { inRoot } from "./shell.js";

/** The oldest browsers. src/element/support.ts names the same ones to an older browser. */
const BROWSERS = ["chrome111", "firefox115", "safari16.4"];

const www = (/** @type {string} */ path) => inRoot("www", path);
const DISKFIT_VERSION = JSON.parse(readFileSync(inRoot("package.json"), "utf8")).version;

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 * @param {Record<string, unknown>} [constants] Values for those in src/constants.d.ts.
 */
function bundle(entry, options, constants = {}) {
  const values = Object.entries({ DISKFIT_VERSION, ...constants });
  const { outputFiles } = buildSync({
    entryPoints: [www(entry)],
    bundle: true,
    charset: "utf8",
    target: BROWSERS,
    define: Object.fromEntries(values.map(([name, value]) => [name, JSON.stringify(value)])),
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

/**
 * Writes a file of the site under a name that changes with its content, so that it can be cached for ever.
 * @param {string} stem @param {string} ending @param {string | Uint8Array} content
 */
function writeHashed(stem, ending, content) {
  const name = `${stem}-${createHash("sha256").update(content).digest("hex").slice(0, 12)}${ending}`;
  writeFileSync(www(`dist/${name}`), content);
  return name;
}

/** @param {{ wasm: Uint8Array, sheets: Uint8Array }} modules @param {boolean} minify */
export function writeBundles({ wasm, sheets }, minify) {
  for (const folder of ["dist", "lib"]) {
    rmSync(www(folder), { recursive: true, force: true });
    mkdirSync(www(folder));
  }
  const packed = (/** @type {Uint8Array} */ module) =>
    module.length > 0 ? gzipSync(module, { level: minify ? 9 : 1 }).toString("base64") : "";
  const inlined = { DISKFIT_MODULE: { packed: packed(wasm) }, DISKFIT_SHEETS: packed(sheets) };
  writeSite(wasm, inlined, minify);
  writeFileSync(www("lib/index.js"), bundle("src/api/index.ts", { format: "esm" }, inlined));
  const command = bundle("src/cli/index.ts", { format: "esm", platform: "node", target: "node20.12" }, inlined);
  writeFileSync(www("lib/cli.js"), command, { mode: 0o755 });
}

/** @param {Uint8Array} wasm @param {{ DISKFIT_MODULE: object, DISKFIT_SHEETS: string }} inlined @param {boolean} minify */
function writeSite(wasm, { DISKFIT_MODULE, DISKFIT_SHEETS }, minify) {
  // ASCII, so that the script reads the same whatever encoding its host page declares.
  /** @type {import("esbuild").BuildOptions} */
  const script = { format: "iife", charset: "ascii", minify };
  // A script, because an embed may load one from another origin where it may fetch nothing. See element/intake-sheets.ts.
  const sheets = `globalThis[Symbol.for("diskfit ${DISKFIT_VERSION} sheets")] = "${DISKFIT_SHEETS}";\n`;
  const parts = {
    DISKFIT_SHEETS_FILE: writeHashed("sheets", ".js", sheets),
    DISKFIT_WORKER: bundle("src/api/worker.ts", script),
    DISKFIT_STYLES: bundle("src/styles/index.css", { minify }),
  };
  const element = bundle("src/element/index.ts", script, { ...parts, DISKFIT_MODULE });
  writeFileSync(www("dist/diskfit.js"), element);
  // A bundler leaves nothing beside the script, so the package's element brings the module for sheets along.
  writeFileSync(www("lib/element.js"), sheets + element);
  writeFileSync(www("dist/frame.js"), bundle("src/frame.ts", script));
  copyFileSync(www("frame.html"), www("dist/frame.html"));
  copyFileSync(www("generated/instance.schema.json"), www("dist/instance.schema.json"));

  const template = readFileSync(www("index.html"), "utf8");
  const pageWith = (/** @type {string} */ scripts) => template.replace("<!-- scripts -->", () => scripts);
  const url = writeHashed("diskfit", ".wasm", wasm);
  const page = writeHashed("page", ".js", bundle("src/page.ts", script, { ...parts, DISKFIT_MODULE: { url } }));
  const preload = `<link rel="preload" href="${url}" as="fetch" crossorigin>`;
  writeFileSync(www("dist/index.html"), pageWith(`${preload}<script src="${page}"></script>`));
  // Inside a script element, `<!--` would change where the HTML parser looks for the end.
  writeFileSync(
    www("dist/diskfit.html"),
    pageWith(`<script>${element.replaceAll("<!--", "\\x3C!--")}</script><script>${sheets}</script>`),
  );
}
