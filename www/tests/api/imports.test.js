// No files import each other in a circle.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";

/** The files of one circle in a map from each file to those that it imports, or none. */
function circleIn(imports) {
  const cleared = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return trail.slice(trail.indexOf(file));
    if (cleared.has(file)) return [];
    const circle = (imports.get(file) ?? []).flatMap((next) => visit(next, [...trail, file]));
    cleared.add(file);
    return circle;
  };
  return [...imports.keys()].flatMap((file) => visit(file, []));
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

/** Siblings only: a module's root declares its parts, and they may use its items. */
test("no Rust modules with one parent do", () => {
  const imports = new Map();
  for (const [file, text] of sources("crate/src", ".rs").filter(([file]) => !/test(s|ing)/.test(file))) {
    const module = file.replace(/(\/mod)?\.rs$/, "");
    const root = dirname(module) === "." ? "crate" : "super";
    const uses = text.split("#[cfg(test)]\nmod tests {")[0].matchAll(new RegExp(`^use ${root}::([^;]+);`, "gm"));
    const heads = [...uses].flatMap(([, tree]) => tree.replace(/::\{[^{}]*\}|(::\w+)+/g, "").match(/\w+/g) ?? []);
    imports.set(
      module,
      heads.map((name) => join(dirname(module), name)),
    );
  }
  assert.deepEqual(circleIn(imports), []);
});
