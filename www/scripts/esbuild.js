// One call of the bundler.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { inRoot } from "./shell.js";

/** The oldest browsers. src/element/support.ts names the same ones to an older browser. */
const BROWSERS = ["chrome111", "firefox115", "safari16.4"];

const DISKFIT_VERSION = JSON.parse(readFileSync(inRoot("package.json"), "utf8")).version;

/** @typedef {import("esbuild").BuildOptions} Options */

/**
 * @param {string} entry A path in www/src.
 * @param {Options} options
 * @param {Record<string, unknown>} [constants] Values for those in src/constants.d.ts.
 */
export async function bundleFiles(entry, options, constants = {}) {
  const values = Object.entries({ DISKFIT_VERSION, ...constants });
  const { outputFiles } = await build({
    entryPoints: [inRoot("www/src", entry)],
    bundle: true,
    // ASCII, so that a script reads the same whatever encoding its host page declares.
    charset: "ascii",
    // scripts/licenses.js writes the notices whole.
    legalComments: "none",
    target: BROWSERS,
    define: Object.fromEntries(values.map(([name, value]) => [name, JSON.stringify(value)])),
    ...options,
    write: false,
  });
  return outputFiles;
}

/** The text of a bundle that is one file. @param {Parameters<typeof bundleFiles>} request */
export const bundle = async (...request) => (await bundleFiles(...request))[0]?.text ?? "";
