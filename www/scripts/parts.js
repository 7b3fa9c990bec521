// The scripts of the tabs' views, the dialogs, a table's reading and the main thread's engine, which the page loads when they are needed.
//
// esbuild can split code only into ES modules, which an embed cannot load from another origin without CORS. So each
// is bundled alone, with everything outside its own folders left out, and the main script hands it those files by name.
import { readdirSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { bundle } from "./esbuild.js";
import { inRoot } from "./shell.js";

const SOURCE = inRoot("www/src");

/** Leaves out packages and the scripts outside `own`, and collects their names. @param {RegExp} own @param {Set<string>} names @returns {import("esbuild").Plugin} */
const leavingOut = (own, names) => ({
  name: "leave out what is shared",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, resolveDir, kind }) => {
      const inSource = `./${relative(SOURCE, join(resolveDir, path)).replaceAll(sep, "/")}`;
      const name = path.startsWith(".") ? inSource : path;
      if (kind === "entry-point" || own.test(name) || name.endsWith(".txt")) return undefined;
      names.add(name);
      return { path: name, external: true };
    });
  },
});

/** Gives the main script the module `diskfit:shared`. @param {Set<string>} names @returns {import("esbuild").Plugin} */
const sharing = (names) => ({
  name: "share",
  setup(build) {
    const entries = [...names].sort().map((name) => `"${name}": () => require("${name}")`);
    const contents = `export const shared = { ${entries.join(", ")} };`;
    build.onResolve({ filter: /^diskfit:shared$/ }, ({ path }) => ({ path, namespace: "shared" }));
    build.onLoad({ filter: /./, namespace: "shared" }, () => ({ contents, resolveDir: SOURCE }));
  },
});

/** Each script as the source of a function, and the plugin for the scripts that call them. @param {boolean} minify */
export async function bundleViews(minify) {
  /** @type {Set<string>} */
  const names = new Set();
  /** @type {Record<string, string>} */
  const views = {};
  const tabs = readdirSync(join(SOURCE, "views/tabs")).map((file) => ({
    name: `${basename(file, ".ts")}-views`,
    entry: `views/tabs/${file}`,
    own: /^\.\/views\//,
  }));
  const others = [
    { name: "share", entry: "share/index.ts", own: /^\.\/(share|figure|compare|views\/files)\// },
    { name: "engine", entry: "api/engine.ts", own: /^\.\/\.\.\/generated\// },
    { name: "reading", entry: "reading/table.ts", own: /^\.\/reading\// },
  ];
  for (const { name, entry, own } of [...tabs, ...others]) {
    const code = await bundle(entry, { format: "cjs", minify, plugins: [leavingOut(own, names)] });
    views[name] = `(require) => {"use strict";const module = {};${code}return module.exports}`;
  }
  return { views, plugin: sharing(names) };
}

/** The script that puts a part on its shelf. See src/api/parts.ts. @param {string} shelf @param {string} name @param {string} source */
export const shelving = (shelf, name, source) =>
  `(globalThis[Symbol.for("${shelf}")] ??= {})["${name}"] = ${source};\n`;
