// The proved gap on large fleets, with Zipf demands that add up to the total load and as many items as slots.
import { instance, printTable, shipped } from "./support.js";

/** Disks, slots on each, load limit, and the exponent by which demand falls with rank. */
const FLEETS = [
  [60, 3, 200, 0.6],
  [60, 8, 2000, 1],
  [200, 2, 1000, 0.8],
  [200, 3, 200, 0.5],
  [500, 4, 500, 1],
  [1000, 3, 2000, 0.6],
  [1000, 10, 2000, 0.8],
  [2000, 2, 2000, 0.4],
  [2000, 3, 2000, 0.6],
  [2000, 5, 1000, 1],
];

export async function measure() {
  const diskfit = await shipped();
  const rows = FLEETS.map(([count = 0, storage = 0, load = 0, skew = 0]) => {
    const weights = Array.from({ length: count * storage }, (_, rank) => (rank + 1) ** -skew);
    const unit = (count * load) / weights.reduce((sum, weight) => sum + weight);
    const colors = weights.map((weight) => ({ demand: Math.max(1, Math.round(weight * unit)) }));
    const json = instance("placement", { disks: [{ storage, load, count }], colors });
    const start = performance.now();
    const { gap, upper_bound: bound } = diskfit.solve(json);
    const ms = performance.now() - start;
    return [count, storage, load, skew, `${((100 * gap) / bound).toFixed(2)}%`, ms];
  });
  printTable(["Disks", "Slots", "Load limit", "Skew", "Proved gap", "ms"], rows);
}
