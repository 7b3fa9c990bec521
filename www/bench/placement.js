// Time to a proved optimum, beside HiGHS as wasm on the textbook integer model.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { inRoot, run } from "../scripts/shell.js";
import { figure, median, placementCases, placementOf, printTable, shipped, time } from "./support.js";

const HIGHS = "highs@1.15.4";
const SECONDS = 5;

/**
 * x is the clients of a color on a disk, and y whether the disk holds it. The total is declared whole, so that HiGHS
 * may round its bound down as diskfit does.
 * @param {ReturnType<typeof placementCases>[number]} row
 */
function integerModel({ disks, demands }) {
  const pairs = disks.flatMap(({ load }, j) =>
    demands.map((demand, i) => ({ at: `${i}_${j}`, most: Math.min(load, demand) })),
  );
  const onDisk = (/** @type {string} */ name, /** @type {number} */ j) =>
    demands.map((_, i) => `${name}${i}_${j}`).join(" + ");
  return [
    "Maximize\n served\nSubject To",
    `${pairs.map(({ at }) => `x${at}`).join("\n + ")} - served = 0`,
    ...disks.flatMap(({ storage, load }, j) => [`${onDisk("x", j)} <= ${load}`, `${onDisk("y", j)} <= ${storage}`]),
    ...demands.map((demand, i) => `${disks.map((_, j) => `x${i}_${j}`).join(" + ")} <= ${demand}`),
    ...pairs.map(({ at, most }) => `x${at} - ${most} y${at} <= 0`),
    "General\n served\nBinary",
    ...pairs.map(({ at }) => `y${at}`),
    "End",
  ].join("\n");
}

export async function measure() {
  const peers = inRoot("target/peers");
  run("npm", ["install", "--prefix", peers, "--no-audit", "--no-fund", "--silent", HIGHS]);
  const highs = await createRequire(`${peers}/`)("highs")();
  const diskfit = await shipped();
  const options = { time_limit: SECONDS, mip_rel_gap: 0 };
  const cases = placementCases();
  for (const row of cases.slice(0, 3)) highs.solve(integerModel(row), options);

  const rows = cases.map((row) => {
    const [json, model] = [placementOf(row), integerModel(row)];
    const ours = diskfit.solve(json);
    const start = performance.now();
    const theirs = highs.solve(model, options);
    const highsTime = performance.now() - start;
    const highsServed = Number.isFinite(theirs.ObjectiveValue) ? Math.round(theirs.ObjectiveValue) : 0;
    const highsProved = theirs.Status === "Optimal";
    assert(highsServed <= ours.upper_bound, `${row.id}: HiGHS beats a bound`);
    assert(!highsProved || ours.served <= highsServed, `${row.id}: diskfit beats HiGHS's optimum`);
    return { ...ours, ourTime: time(() => diskfit.solve(json), 1), highsTime, highsServed, highsProved };
  });

  const both = rows.filter((row) => row.optimal && row.highsProved);
  const count = (/** @type {(row: (typeof rows)[number]) => boolean} */ test) => rows.filter(test).length;
  printTable(
    [`Of ${rows.length} instances`, "diskfit", `${HIGHS}, ${SECONDS} s each`],
    [
      ["Proved optimal", count((row) => row.optimal), count((row) => row.highsProved)],
      [
        "Served more than the other",
        count((row) => row.served > row.highsServed),
        count((row) => row.served < row.highsServed),
      ],
      [
        `Median ms, on the ${both.length} that both prove`,
        median(both.map((row) => row.ourTime)),
        median(both.map((row) => row.highsTime)),
      ],
      ["Longest ms", Math.max(...rows.map((row) => row.ourTime)), Math.max(...rows.map((row) => row.highsTime))],
    ],
  );
  console.log(`Median ratio of times: ${figure(median(both.map((row) => row.highsTime / row.ourTime)))}`);
}
