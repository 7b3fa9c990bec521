// No files import each other in a circle.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";

/** The files of one circle in a map from each file to those that it imports, or none. */
function circleIn(imports) {
  const cleared = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return trail.slice(trail.indexOf(file));
    if (cleared.has(file)) return [];
    const circle = firstAmong(imports.get(file) ?? [], [...trail, file]);
    cleared.add(file);
    return circle;
  };
  const firstAmong = (files, trail) =>
    files.reduce((found, file) => (found.length > 0 ? found : visit(file, trail)), []);
  return firstAmong([...imports.keys()], []);
}

const sources = (folder, ending) =>
  readdirSync(inRoot(folder), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => [file, readFileSync(inRoot(folder, file), "utf8")]);

test("the search finds a circle", () => {
  assert.deepEqual(circleIn(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] }))), ["b", "c"]);
});

test("no TypeScript files do", () => {
  const imported = (file, text) =>
    [...text.matchAll(/from "(\.\S+)\.js"/g)].map(([, path]) => `${join(dirname(file), path)}.ts`);
  assert.deepEqual(
    circleIn(new Map(sources("www/src", ".ts").map(([file, text]) => [file, imported(file, text)]))),
    [],
  );
});

/** Each path in a tree such as `a::{b, c::{self, d as e}}`, with the name that it binds. */
function pathsIn(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  const spread = (_, head, list) => list.replace(/[^,\s][^,]*/g, (item) => head + item);
  let flat = tree;
  while (innermost.test(flat)) flat = flat.replace(innermost, spread);
  return (flat.match(/[^,\s][^,]*/g) ?? []).map((item) => {
    const [written, alias] = item.trim().split(/\s+as\s+/);
    const path = written.replace(/::self$/, "").split("::");
    return { path, name: alias ?? path.at(-1) };
  });
}

/**
 * For each module of a crate, the modules that define what it uses, however many re-exports lie between. A module's root
 * declares its parts, so they may use what it defines itself.
 */
function rustImports(files) {
  const modules = new Map();
  for (const [file, whole] of files.filter(([file]) => !/test(s|ing)/.test(file))) {
    const text = whole.split("#[cfg(test)]\nmod tests {")[0].replace(/^\s*\/\/.*/gm, "");
    const declaration = /^\s*(?:pub(?:\([^)]*\))? )?use ([^;]+);/gm;
    const declared = [...text.matchAll(declaration)].flatMap(([, tree]) => pathsIn(tree));
    const inline = text.replace(declaration, "").match(/(?<![$\w:])(crate|super)(::\w+)+/g) ?? [];
    const name = `crate/${file}`.replace(/(\/mod|\/lib)?\.rs$/, "");
    modules.set(name, { declared, used: [...declared, ...inline.flatMap(pathsIn)] });
  }
  const definer = (module, [step, ...rest], isFirst = true) => {
    if (step === undefined) return module;
    const next = { crate: "crate", super: dirname(module), self: module }[step] ?? `${module}/${step}`;
    if (modules.has(next)) return definer(next, rest, false);
    const passedOn = modules.get(module).declared.find(({ name, path }) => name === step && path[0] !== step);
    if (passedOn) return definer(module, [...passedOn.path, ...rest]);
    // A first step that is no module of this crate is another crate.
    return isFirst ? undefined : module;
  };
  const importsOf = (module, { used }) =>
    [...new Set(used.map(({ path }) => definer(module, path)))].filter(
      (other) => other && !`${module}/`.startsWith(`${other}/`),
    );
  return new Map([...modules].map(([module, uses]) => [module, importsOf(module, uses)]));
}

const crates = ["crate", ...readdirSync(inRoot("crate")).map((name) => `crate/${name}`)]
  .filter((folder) => existsSync(inRoot(folder, "src/lib.rs")))
  .map((folder) => [folder, rustImports(sources(`${folder}/src`, ".rs"))]);

test("the search follows Rust's re-exports", () => {
  const files = {
    "lib.rs": "pub use self::{instance::Instance};",
    "instance.rs": "use super::plan::Change;",
    "plan/mod.rs": "pub(crate) use self::change::Change;",
    "plan/change.rs": "use serde::Serialize;\nuse crate::{Instance as Pool};",
  };
  assert.deepEqual(circleIn(rustImports(Object.entries(files))), ["crate/instance", "crate/plan/change"]);
});

test("no Rust files do", () => {
  assert(crates.length >= 8);
  const circles = crates.map(([folder, imports]) => [folder, ...circleIn(imports)]);
  assert.deepEqual(
    circles.filter((circle) => circle.length > 1),
    [],
  );
});

test("no model's rules import its readers, or another model", () => {
  const models = crates.filter(([folder]) => folder !== "crate" && existsSync(inRoot(folder.replace("/", "/wasm/"))));
  const isReader = (module) => /^crate\/read\b/.test(module);
  assert(models.length >= 4);
  for (const [folder, imports] of models) {
    const offenders = [...imports].filter(([module, others]) => !isReader(module) && others.some(isReader));
    assert.deepEqual(offenders, [], folder);
    assert.doesNotMatch(readFileSync(inRoot(folder, "Cargo.toml"), "utf8"), /^diskfit(?!-core|-listing)/m, folder);
  }
});
