// One small and one large input of each kind, through the library and through the command.
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { fail, inRoot } from "../scripts/shell.js";
import { instance, median, printTable, time } from "./support.js";

/** @template T @param {number} length @param {(i: number) => T} item */
const listOf = (length, item) => Array.from({ length }, (_, i) => item(i));

/** @param {number} disks */
const fleet = (disks) => ({
  disks: [{ storage: 4, load: 300, count: disks }],
  colors: listOf(3 * disks, (i) => ({ demand: Math.round((48 * disks ** 0.7) / (i + 1) ** 0.7 + (i % 7)) })),
});

/** @param {number} disks */
const pool = (disks) => ({
  data: "raid1",
  devices: listOf(disks, (i) => ({ size: `${4 + (i % 5)} TB`, used: `${2 + (i % 3) / 2} TB` })),
});

const INPUTS = {
  "A list of three disks": "8TB + 2x2TB raid1",
  "Removing one of 6 disks": instance("btrfs", { ...pool(6), changes: [{ remove: 1 }] }),
  "Removing one of 1,000 disks": instance("btrfs", { ...pool(1000), changes: [{ remove: 1 }] }),
  "Placement on 5 disks": instance("placement", fleet(5)),
  "Placement on 500 disks": instance("placement", fleet(500)),
  "10 moves on 50 disks": instance("placement", {
    ...fleet(50),
    layout: listOf(200, (i) => ({ disk: i % 50, color: (i * 7 + (i >> 7)) % 150 })),
    max_moves: 10,
  }),
  "900 replicas on 30 nodes": instance("replicas", {
    disks: [{ storage: 40, load: 5000, count: 30 }],
    colors: listOf(300, (i) => ({ demand: 1 + ((i * 37) % 200), copies: 3 })),
  }),
  "A trace of 10 lines": listOf(10, (i) => `create ${300 + i}`).join("\n"),
  "A trace of 100,000 lines": listOf(100_000, (i) =>
    i < 500 ? `create ${9000 + i}` : `access ${i % 500} ${i % 9000}`,
  ).join("\n"),
  "Four partitions": instance("partitions", {
    disk: "1 TB",
    label: "gpt",
    requests: listOf(4, () => ({ size: "9 GB" })),
  }),
  "128 partitions": instance("partitions", {
    disk: "2 TB",
    label: "gpt",
    requests: listOf(128, () => ({ size: "9 GB" })),
  }),
};

/** @param {string[]} words @param {string} [input] */
function runNode(words, input) {
  const { status, stderr } = spawnSync(process.execPath, words, { input, maxBuffer: 1 << 28 });
  if (status !== 0) fail(String(stderr));
}

export async function measure() {
  const { read, solve } = await import(pathToFileURL(inRoot("www/lib/index.js")).href);
  /** @type {(string | number)[][]} */
  const rows = [["Node's own start", "", time(() => runNode(["--eval", ""]), 15)]];
  for (const [title, text] of Object.entries(INPUTS)) {
    const times = [];
    for (let run = 0; run < 6; run++) {
      const start = performance.now();
      await solve(await read(text));
      times.push(performance.now() - start);
    }
    rows.push([title, median(times.slice(1)), time(() => runNode([inRoot("www/lib/cli.js"), "-"], text), 9)]);
  }
  printTable(["Input", "Read and solve in JavaScript, ms", "The command, ms"], rows);
}
