// The five examples as trace text, beside the literal block-by-block model built with the same settings.
import assert from "node:assert/strict";
import { buildModule } from "../scripts/module.js";
import { inRoot } from "../scripts/shell.js";
import { engineOf, importSource, printTable, shipped, time } from "./support.js";

/** @param {import("./support.js").Engine} engine @returns {Promise<{ title: string, json: string }[]>} */
export async function workloads(engine) {
  /** @type {{ REPORT_MIXES: { title: string, instance: object }[] }} */
  const { REPORT_MIXES } = await importSource("views/files/examples.ts");
  return REPORT_MIXES.map(({ title, instance }) => {
    const trace = engine.ask(JSON.stringify(instance), { text: {} });
    return { title, json: JSON.stringify({ ...instance, generator: undefined, trace }) };
  });
}

export async function measure() {
  const diskfit = await shipped();
  const folder = inRoot("target/literal");
  const literal = await engineOf(buildModule({ folder, features: ["literal"] }), folder);
  const rows = (await workloads(diskfit)).map(({ title, json }) => {
    const { methods } = diskfit.solve(json);
    for (const [method, counts] of Object.entries(literal.ask(json, { literal: {} }))) {
      for (const [name, count] of Object.entries(counts))
        assert.equal(methods[method][name], count, `${title}: ${method}.${name}`);
    }
    return { title, ours: time(() => diskfit.solve(json)), slow: time(() => literal.ask(json, { literal: {} })) };
  });
  const total = (/** @type {"ours" | "slow"} */ key) => rows.reduce((sum, row) => sum + row[key], 0);
  rows.push({ title: "All five", ours: total("ours"), slow: total("slow") });
  printTable(
    ["Workload", "diskfit ms", "Literal model ms", "Ratio"],
    rows.map(({ title, ours, slow }) => [title, ours, slow, slow / ours]),
  );
}
