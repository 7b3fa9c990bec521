// Plans and refusals for pools of 24 disks, from half full to nearly full.
import assert from "node:assert/strict";
import { instance, median, printTable, shipped, time } from "./support.js";

const TB = 1e12;
const SIZES = [Array(24).fill(20 * TB), Array.from({ length: 24 }, (_, i) => (20 - i / 2) * TB)];
const PROFILES = ["raid1", "raid1c3", "raid10", "raid6"];
const FULLNESS = [0.5, 0.9, 0.97, 0.999];
const CHANGES = {
  "Add a disk": [{ add: 20 * TB }],
  "Replace with a larger": [{ replace: 0, with: 30 * TB }],
  "Replace with a smaller": [{ replace: 0, with: 4 * TB }],
  "Remove a disk": [{ remove: 0 }],
  "Remove six": Array.from({ length: 6 }, (_, remove) => ({ remove })),
  "Convert to raid1c4": [{ convert: { data: "raid1c4", metadata: "raid1c4" } }],
};

/** A pool that is at most 90% full has room for these. */
const POSSIBLE = ["Add a disk", "Replace with a larger", "Remove a disk"];

const POOLS = SIZES.flatMap((sizes) =>
  FULLNESS.flatMap((share) => {
    const devices = sizes.map((size) => ({ size, used: Math.round(share * size) }));
    return PROFILES.map((data) => ({ devices, data, share }));
  }),
);

/** @param {{ ms: number }[]} runs */
function summary(runs) {
  const times = runs.map(({ ms }) => ms);
  return times.length > 0 ? [times.length, median(times), Math.max(...times)] : [0, "", ""];
}

export async function measure() {
  const diskfit = await shipped();
  const rows = Object.entries(CHANGES).map(([title, changes]) => {
    const runs = POOLS.map(({ share, ...pool }) => {
      const json = instance("btrfs", { ...pool, changes });
      const { possible, steps } = diskfit.solve(json).plan;
      if (share <= 0.9 && POSSIBLE.includes(title)) assert(steps.length > 0, `no plan for ${json}`);
      return { possible, ms: time(() => diskfit.solve(json)) };
    });
    const [plans, refusals] = [runs.filter((run) => run.possible), runs.filter((run) => !run.possible)];
    return [title, ...summary(plans), ...summary(refusals)];
  });
  printTable(["Change", "Plans", "Median ms", "Longest ms", "Refusals", "Median ms", "Longest ms"], rows);
}
