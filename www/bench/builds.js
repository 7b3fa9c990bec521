// Size and speed under each optimisation level, and with SIMD.
import { gzipSync } from "node:zlib";
import { compress } from "lzma1";
import { buildModule } from "../scripts/module.js";
import { inRoot } from "../scripts/shell.js";
import { workloads } from "./files.js";
import { engineOf, placementCases, placementOf, printTable, time } from "./support.js";

const BUILDS = {
  z: { CARGO_PROFILE_WASM_OPT_LEVEL: "z" },
  s: { CARGO_PROFILE_WASM_OPT_LEVEL: "s" },
  "s, simd128": { CARGO_PROFILE_WASM_OPT_LEVEL: "s", RUSTFLAGS: "-C target-feature=+simd128" },
  "level 3": { CARGO_PROFILE_WASM_OPT_LEVEL: "3" },
  "level 3, simd128": { CARGO_PROFILE_WASM_OPT_LEVEL: "3", RUSTFLAGS: "-C target-feature=+simd128" },
};

export async function measure() {
  const folder = inRoot("target/trial");
  const placements = placementCases().map(placementOf);
  const rows = [];
  for (const [name, env] of Object.entries(BUILDS)) {
    const wasm = buildModule({ folder, env });
    const engine = await engineOf(wasm, folder);
    const byProgram = placements.filter((json) => engine.solve(json).proof === "prices");
    const longest = (await workloads(engine)).reduce((a, b) => (a.json.length > b.json.length ? a : b));
    const solving = (/** @type {string[]} */ instances) => time(() => instances.map(engine.solve), 3);
    rows.push([
      name,
      gzipSync(wasm).length / 1000,
      compress(wasm, 9).length / 1000,
      solving(placements),
      solving(byProgram),
      solving([longest.json]),
    ]);
  }
  printTable(
    ["Build", "gzip kB", "LZMA kB", "All placements ms", "Those bounded by the LP ms", "409,313-line trace ms"],
    rows,
  );
}
