// Size and speed under each optimisation level, and with SIMD.
import { gzipSync } from "node:zlib";
import { compress } from "lzma1";
import { buildModule } from "../scripts/module.js";
import { inRoot } from "../scripts/shell.js";
import { workloads } from "./files.js";
import { engineOf, placementCases, placementOf, printTable, time } from "./support.js";

/** @param {string} level @param {boolean} simd */
const build = (level, simd) => ({
  CARGO_PROFILE_WASM_OPT_LEVEL: level,
  RUSTFLAGS: `-C target-feature=${simd ? "+" : "-"}simd128`,
});

const BUILDS = {
  z: build("z", false),
  s: build("s", false),
  "s, simd128": build("s", true),
  "level 3": build("3", false),
  "level 3, simd128": build("3", true),
};
const ROUNDS = 3;

export async function measure() {
  const folder = inRoot("target/trial");
  const trials = [];
  for (const [name, env] of Object.entries(BUILDS)) {
    const wasm = buildModule({ folder, env });
    trials.push({ name, wasm, engine: await engineOf(wasm, folder), times: [Infinity, Infinity] });
  }
  const first = /** @type {(typeof trials)[number]} */ (trials[0]).engine;
  const byProgram = placementCases()
    .map(placementOf)
    .filter((json) => first.solve(json).proof === "prices");
  const longest = (await workloads(first)).reduce((a, b) => (a.json.length > b.json.length ? a : b));

  // The builds take turns and each keeps its best time, so that a busy moment does not count against one of them.
  for (let round = 0; round < ROUNDS; round++) {
    for (const trial of trials) {
      const times = [byProgram, [longest.json]].map((instances) => time(() => instances.map(trial.engine.solve), 1));
      trial.times = times.map((ms, i) => Math.min(ms, trial.times[i] ?? ms));
    }
  }
  printTable(
    [
      "Build",
      "gzip kB",
      "LZMA kB",
      `${byProgram.length} placements bounded by the LP, ms`,
      "409,313-line trace, best ms",
    ],
    trials.map(({ name, wasm, times }) => [
      name,
      gzipSync(wasm).length / 1000,
      compress(wasm, 9).length / 1000,
      ...times,
    ]),
  );
}
