// TypeScript to the site in www/dist and the library in www/lib.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { inRoot } from "./shell.js";

const www = (/** @type {string} */ path) => inRoot("www", path);

/** @param {string} entry @param {import("esbuild").BuildOptions} options */
function bundle(entry, options) {
  const { outputFiles } = buildSync({
    entryPoints: [www(entry)],
    bundle: true,
    charset: "utf8",
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

/** Values for the constants of src/constants.d.ts. @param {Record<string, string>} values */
const constants = (values) => Object.fromEntries(Object.entries(values).map(([k, v]) => [k, JSON.stringify(v)]));

/** @param {Uint8Array} wasm @param {boolean} minify */
export function writeBundles(wasm, minify) {
  for (const folder of ["dist", "lib"]) {
    rmSync(www(folder), { recursive: true, force: true });
    mkdirSync(www(folder));
  }
  const DISKFIT_MODULE = Buffer.from(wasm).toString("base64");
  writeSite(DISKFIT_MODULE, minify);

  const DISKFIT_VERSION = JSON.parse(readFileSync(inRoot("package.json"), "utf8")).version;
  const define = constants({ DISKFIT_MODULE, DISKFIT_VERSION });
  writeFileSync(www("lib/index.js"), bundle("src/api/index.ts", { format: "esm", define }));
  writeFileSync(www("lib/cli.js"), bundle("src/cli.ts", { format: "esm", platform: "node", define }), { mode: 0o755 });
}

/** @param {string} DISKFIT_MODULE @param {boolean} minify */
function writeSite(DISKFIT_MODULE, minify) {
  // ASCII, so that the script reads the same whatever encoding its host page declares.
  /** @type {import("esbuild").BuildOptions} */
  const script = { format: "iife", charset: "ascii", minify, target: "es2022" };
  const DISKFIT_WORKER = bundle("src/api/worker.ts", script);
  const DISKFIT_STYLES = bundle("src/styles/index.css", { minify });
  const define = constants({ DISKFIT_MODULE, DISKFIT_WORKER, DISKFIT_STYLES });
  const element = bundle("src/element/index.ts", { ...script, define });
  writeFileSync(www("dist/diskfit.js"), element);
  writeFileSync(www("dist/frame.js"), bundle("src/frame.ts", script));
  for (const page of ["index.html", "frame.html"]) copyFileSync(www(page), www(`dist/${page}`));
  copyFileSync(www("generated/instance.schema.json"), www("dist/instance.schema.json"));

  // Inside a script element, `<!--` would change where the HTML parser looks for the end.
  const inline = `<script>${element.replaceAll("<!--", "\\x3C!--")}</script>`;
  const page = readFileSync(www("index.html"), "utf8").replace('<script src="diskfit.js"></script>', () => inline);
  writeFileSync(www("dist/diskfit.html"), page);
}
