// Time and memory at ten times the size, each in a fresh copy of the module.
import { instance, printTable, shipped, time } from "./support.js";

/** @param {number} colors @param {object[]} disks */
const windowOn = (colors, disks) =>
  instance("placement", {
    disks,
    colors: Array.from({ length: colors }, (_, i) => ({ demand: 1 + ((i * 7919) % 97) })),
    algorithm: "sliding-window",
  });

/** @param {number} blocks @param {object} mix */
async function trace(blocks, mix) {
  const settings = { block_size: 1024, blocks };
  const text = (await shipped()).ask(instance("files", { ...settings, generator: { seed: 1, ...mix } }), {
    text: { spelling: "letters" },
  });
  return instance("files", { ...settings, trace: text });
}

/** @type {Record<string, (scale: number) => string | Promise<string>>} */
const WORK = {
  "Sliding window: 10,000 like disks, 100,000 colors": (scale) =>
    windowOn(100_000 * scale, [{ storage: 10, load: 490, count: 10_000 * scale }]),
  "Sliding window: 10,000 mixed disks, 100,000 colors": (scale) =>
    windowOn(100_000 * scale, [
      { storage: 5, load: 700, count: 5000 * scale },
      { storage: 15, load: 280, count: 5000 * scale },
    ]),
  "Trace: 409,313 operations, nearly all accesses": (scale) =>
    trace(32_768, { creates: 200, accesses: 409_313 * scale - 200, largest_file: "512 KiB" }),
  "Trace: 100,000 mixed operations, 30,000 files": (scale) =>
    trace(400_000 * scale, {
      creates: 30_000 * scale,
      accesses: 30_000 * scale,
      extends: 15_000 * scale,
      shrinks: 10_000 * scale,
      deletes: 15_000 * scale,
      largest_file: "64 KiB",
    }),
};

export async function measure() {
  const rows = [];
  for (const [name, make] of Object.entries(WORK)) {
    const at = async (/** @type {number} */ scale) => {
      const [json, engine] = [await make(scale), await shipped()];
      engine.solve(json);
      return { megabytes: engine.memory() / 1e6, ms: time(() => engine.solve(json), 3) };
    };
    const [small, large] = [await at(1), await at(10)];
    rows.push([name, small.ms, large.ms / small.ms, small.megabytes, large.megabytes / small.megabytes]);
  }
  printTable(["Work", "ms", "Time at 10 times the size", "MB", "Memory at 10 times the size"], rows);
}
