// The licence notices of everything that is compiled or bundled into what ships, as the lock files have it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { MODULES } from "./modules.js";
import { TARGET } from "./setup.js";
import { fail, inRoot, output } from "./shell.js";

/** @typedef {{ title: string, license: string, folder: string, authors?: string[] }} Library */

/** The npm packages that the page, the library and the command import. Those that they depend on are found in the lock file. */
const BUNDLED = ["lit", "markdown-it", "@lit-labs/ssr"];

/** Dependencies of those, for their own commands and loaders, of which nothing is bundled. */
const UNUSED = ["argparse", "enhanced-resolve", "node-fetch"];

const cargo = (/** @type {string[]} */ ...args) =>
  output("cargo", [...args, "--locked"]) ?? fail(`this failed: cargo ${args.join(" ")}`);

/** Macros and build scripts run in the build, and leave no code of their own in a module. @returns {Library[]} */
function crates() {
  const roots = MODULES.map((name) => `--package=diskfit-wasm-${name}`);
  const tree = cargo("tree", ...roots, `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ name: string, version: string, source: string | null, license: string, authors: string[], manifest_path: string }[]} */
  const packages = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`)).packages;
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((it) => ({ ...it, title: `${it.name} ${it.version}`, folder: dirname(it.manifest_path) }));
}

/** @returns {Library[]} */
function npmPackages() {
  const { packages } = JSON.parse(readFileSync(inRoot("package-lock.json"), "utf8"));
  const names = new Set(BUNDLED);
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    for (const needed of Object.keys(packages[`node_modules/${name}`].dependencies ?? {})) {
      if (!needed.startsWith("@types/") && !UNUSED.includes(needed)) names.add(needed);
    }
  }
  return [...names].map((name) => {
    const { version, license } = packages[`node_modules/${name}`];
    return { title: `${name} ${version}`, license, folder: inRoot("node_modules", name) };
  });
}

/** Where a library offers MIT among other licences, that is the one taken. @param {Library} library */
function noticeOf({ license, folder, authors = [] }) {
  const files = readdirSync(folder).filter(
    (name) => /^(licen[cs]e|copying|copyright|notice)/i.test(name) && statSync(join(folder, name)).isFile(),
  );
  const takesMit = /\bOR\b|\//.test(license) && files.some((name) => /mit/i.test(name));
  const taken = files.filter((name) => !takesMit || !/apache|zlib|boost|0bsd/i.test(name));
  const texts = taken.map((name) => readFileSync(join(folder, name), "utf8").trim().replaceAll("\r\n", "\n"));
  return texts.join("\n\n") || `Under the licence ${license}, by ${authors.join(", ") || "its authors"}.`;
}

export function licenses() {
  const own = readFileSync(inRoot("LICENSE"), "utf8").trim();
  // The compiler brings this one, so no lock file lists it. MIT's terms are the same as diskfit's.
  const standard = own.replace(/^Copyright.*/m, "Copyright (c) The Rust Project Contributors");
  const titlesOf = new Map([
    [own, ["diskfit"]],
    [standard, ["The Rust standard library (MIT OR Apache-2.0)"]],
  ]);
  for (const library of [...crates(), ...npmPackages()]) {
    const notice = noticeOf(library);
    titlesOf.set(notice, [...(titlesOf.get(notice) ?? []), `${library.title} (${library.license})`]);
  }
  const rule = "=".repeat(80);
  return [...titlesOf].map(([notice, titles]) => `${rule}\n${titles.join("\n")}\n${rule}\n\n${notice}\n`).join("\n");
}
