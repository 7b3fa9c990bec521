// The module beside criterion's figures for the native crate, on the same instances.
import { readFileSync } from "node:fs";
import { inRoot, run } from "../scripts/shell.js";
import { printTable, shipped, time } from "./support.js";

const readJson = (/** @type {string[]} */ ...path) => JSON.parse(readFileSync(inRoot(...path), "utf8"));

export async function measure() {
  run("cargo", [
    "bench",
    "--locked",
    "--target-dir=target",
    "--bench=models",
    "--",
    "--warm-up-time=1",
    "--measurement-time=2",
  ]);
  const diskfit = await shipped();
  const rows = Object.entries(readJson("crate/benches/instances.json")).map(([name, instance]) => {
    const json = JSON.stringify(instance);
    const native = readJson("target/criterion", name, "new/estimates.json").median.point_estimate / 1000;
    // As long a warm-up as criterion's, in which V8 replaces its first, quick compilation with an optimised one.
    for (const end = performance.now() + 1000; performance.now() < end; ) diskfit.solve(json);
    const wasm = 1000 * time(() => diskfit.solve(json));
    return [name, native, wasm, wasm / native];
  });
  printTable(["Model", "Native µs", "Wasm µs", "Ratio"], rows);
}
