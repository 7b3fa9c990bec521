// The five examples as trace text, beside the literal block-by-block model in the same build. Each model has its own
// reader, so reading and allocating are timed apart, inside the module.
import assert from "node:assert/strict";
import { buildModules } from "../scripts/modules.js";
import { inRoot } from "../scripts/shell.js";
import { engineOf, importSource, median, printTable } from "./support.js";

const RUNS = 5;

/** @param {import("./support.js").Engine} engine @returns {Promise<{ title: string, json: string }[]>} */
export async function workloads(engine) {
  /** @type {{ REPORT_MIXES: { title: string, instance: object }[] }} */
  const { REPORT_MIXES } = await importSource("views/files/examples.ts");
  return REPORT_MIXES.map(({ title, instance }) => {
    const trace = engine.ask(JSON.stringify(instance), { text: { spelling: "letters" } });
    return { title, json: JSON.stringify({ ...instance, generator: undefined, trace }) };
  });
}

export async function measure() {
  const folder = inRoot("target/literal");
  const { files = new Uint8Array() } = buildModules({ names: ["files"], folder, features: ["literal"] });
  const engine = await engineOf(files, `${folder}/files`);
  const rows = (await workloads(engine)).map(({ title, json }) => {
    const [warmUp, ...races] = Array.from({ length: RUNS + 1 }, () => engine.ask(json, { race: {} }));
    for (const [method, counts] of Object.entries(warmUp.literal.methods)) {
      const report = warmUp.diskfit.methods[method];
      const ours = { ...report, creates_rejected: report.create.rejected, extends_rejected: report.extend.rejected };
      for (const [name, count] of Object.entries(counts))
        assert.equal(ours[name], count, `${title}: ${method}.${name}`);
    }
    return { title, races };
  });
  for (const [stage, heading] of Object.entries({ allocating: "Allocating", reading: "Reading the trace" })) {
    const times = rows.map(({ title, races }) => {
      const of = (/** @type {string} */ model) => median(races.map((race) => race[model][stage]));
      return { title, ours: of("diskfit"), slow: of("literal") };
    });
    const total = (/** @type {"ours" | "slow"} */ key) => times.reduce((sum, row) => sum + row[key], 0);
    times.push({ title: "All five", ours: total("ours"), slow: total("slow") });
    printTable(
      [heading, "diskfit ms", "Literal model ms", "Ratio"],
      times.map(({ title, ours, slow }) => [title, ours, slow, slow / ours]),
    );
  }
}
