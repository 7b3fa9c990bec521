// One small and one large input of each feature, as the text that a user would give.
import { readFileSync } from "node:fs";
import { inRoot } from "../scripts/shell.js";
import { instance } from "./support.js";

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

export const INPUTS = {
  "A list of three disks": "8TB + 2x2TB raid1",
  "A pasted pool": readFileSync(inRoot("crate/fuzz/seeds/text/btrfs-usage-T.txt"), "utf8"),
  "Removing one of 6 disks": instance("btrfs", { ...pool(6), changes: [{ remove: 1 }] }),
  "Removing one of 1,000 disks": instance("btrfs", { ...pool(1000), changes: [{ remove: 1 }] }),
  "A table of 1,000 disks": `name,size\n${listOf(1000, (i) => `disk${i},${2 + (i % 9)} TB`).join("\n")}`,
  "Stripes on 1,000 containers": instance("stripes", {
    containers: listOf(1000, (i) => 1 + ((i * 37) % 900)),
    width: 3,
  }),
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
  "30,000 replicas on 200 nodes": instance("replicas", {
    disks: [{ storage: 170, load: 20_000, count: 200 }],
    colors: listOf(10_000, (i) => ({ demand: 1 + ((i * 37) % 200), copies: 3 })),
  }),
  "A trace of 10 lines": listOf(10, (i) => `create ${300 + i}`).join("\n"),
  "A trace of 100,000 lines": listOf(100_000, (i) =>
    i < 500 ? `create ${9000 + i}` : `access ${i % 500} ${i % 9000}`,
  ).join("\n"),
  "One aligned end": instance("align", { start: 2048, capacity: 1_000_000, interval: 2048 }),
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
