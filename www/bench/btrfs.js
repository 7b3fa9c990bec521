// Beside python-btrfs's btrfs-space-calculator, and beside itself on larger disks.
import assert from "node:assert/strict";
import { pythonWith } from "../scripts/python.js";
import { fail, inRoot, output } from "../scripts/shell.js";
import { instance, printTable, shipped, time } from "./support.js";

const PEER = "btrfs==15";
const TB = 1e12;

/** The calculator allows 1 part in 200 for metadata. @param {number[]} sizes @param {string} data */
const pool = (sizes, data) =>
  instance("btrfs", { devices: sizes.map((size) => ({ size })), data, metadata: "raid1", metadata_allowance: 0.005 });

/** @param {number} count @param {(index: number) => number} size */
const disks = (count, size) => Array.from({ length: count }, (_, i) => size(i));

export async function measure() {
  const python = pythonWith(PEER) ?? fail(`cannot install ${PEER}, which needs Python 3 with venv, on Linux.`);
  const diskfit = await shipped();
  const twelve = disks(12, () => 20 * TB);
  printTable(
    ["12 disks of 20 TB", "diskfit ms", `${PEER} ms`, "Ratio", "Answers differ by"],
    ["raid1", "raid10", "raid6"].map((data) => {
      const json = pool(twelve, data);
      const peer = JSON.parse(
        output(python, [inRoot("www/bench/calculator.py"), data, ...twelve.map(String)]) ??
          fail("the calculator failed"),
      );
      const difference = Math.abs(diskfit.solve(json).usable_bytes / peer.bytes - 1);
      assert(difference < 0.002, `${data}: the answers differ by ${difference}`);
      const ours = time(() => diskfit.solve(json));
      return [data, ours, peer.milliseconds, peer.milliseconds / ours, `${(100 * difference).toFixed(3)}%`];
    }),
  );

  // A hundred times 12 × 20 TB would pass the limit of 8 PiB.
  printTable(
    ["12 unequal disks", "2 to 7.5 TB, ms", "100 times larger, ms", "Ratio"],
    ["raid1", "raid10", "raid6"].map((data) => {
      const [small = 0, large = 0] = [1, 100].map((scale) => {
        const json = pool(
          disks(12, (i) => (2 + i / 2) * TB * scale),
          data,
        );
        return time(() => diskfit.solve(json));
      });
      return [data, small, large, large / small];
    }),
  );

  const pools = {
    "24 disks of 20 TB": disks(24, () => 20 * TB),
    "24 disks, all different": disks(24, (i) => (20 - i / 2) * TB),
  };
  printTable(
    ["All nine profiles", "ms"],
    Object.entries(pools).map(([name, sizes]) => {
      const json = pool(sizes, "raid1");
      return [name, time(() => diskfit.ask(json, { profiles: {} }))];
    }),
  );
}
