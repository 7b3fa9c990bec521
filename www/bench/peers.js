// Time to a proved optimum, beside two general solvers that run natively.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { pythonWith } from "../scripts/python.js";
import { fail, inRoot } from "../scripts/shell.js";
import { median, placementCases, placementOf, printTable, shipped } from "./support.js";

const PEERS = { highs: "highspy==1.16.1", "cp-sat": "ortools==9.15.6755" };
const SECONDS = 5;

/** @typedef {{ ms: number, served: number, optimal: boolean }} Outcome */

/** As peers.py times its solvers: the median of as many runs as begin within 0.3 s. @param {() => any} solve */
function timed(solve) {
  const times = [];
  let result;
  for (let spent = 0; spent < 300; spent += times.at(-1) ?? 0) {
    const start = performance.now();
    result = solve();
    times.push(performance.now() - start);
  }
  return { ...result, ms: median(times) };
}

export async function measure() {
  const diskfit = await shipped();
  const cases = placementCases().map((row) => {
    const json = placementOf(row);
    const start = diskfit.solve(JSON.stringify({ ...JSON.parse(json), algorithm: "sliding-window" })).assignments;
    return { ...row, start, ours: timed(() => diskfit.solve(json)) };
  });
  const input = JSON.stringify(cases.map(({ disks, demands, start }) => ({ disks, demands, start })));

  const rows = Object.entries(PEERS).map(([name, requirement]) => {
    const python = pythonWith(requirement) ?? fail(`cannot install ${requirement}`);
    const output = execFileSync(python, [inRoot("www/bench/peers.py"), name, String(SECONDS)], {
      input,
      encoding: "utf8",
    });
    const pairs = cases.map(({ id, ours }, i) => ({
      id,
      ours,
      theirs: /** @type {Outcome} */ (JSON.parse(output)[i]),
    }));
    for (const { id, ours, theirs } of pairs) {
      assert(theirs.served <= ours.upper_bound, `${id}: ${name} beats a bound`);
      assert(!theirs.optimal || ours.served <= theirs.served, `${id}: diskfit beats the optimum of ${name}`);
    }
    const both = pairs.filter(({ ours, theirs }) => ours.optimal && theirs.optimal);
    return [
      requirement,
      pairs.filter(({ theirs }) => theirs.optimal).length,
      pairs.filter(({ ours, theirs }) => theirs.served < ours.served).length,
      pairs.filter(({ ours, theirs }) => theirs.served > ours.served).length,
      median(both.map(({ theirs }) => theirs.ms)),
      median(both.map(({ ours }) => ours.ms)),
      median(both.map(({ ours, theirs }) => theirs.ms / ours.ms)),
    ];
  });
  printTable(
    ["Peer", "Proved", "Served fewer", "Served more", "Median ms", "diskfit’s median ms", "Median ratio"],
    rows,
  );
  const longest = Math.max(...cases.map(({ ours }) => ours.ms));
  console.log(
    `diskfit proved ${cases.filter(({ ours }) => ours.optimal).length} of ${cases.length}, the longest in ${Math.round(longest)} ms`,
  );
}
