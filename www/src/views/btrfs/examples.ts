import type { Instance } from "../../api/types.js";
import type { Example } from "../view.js";

type Pool = Instance<"btrfs">;

/** Each disk is its size, and then what it holds, if anything. */
function example(title: string, disks: string[][], settings: Pick<Pool, "data" | "metadata">): Example<"btrfs"> {
  const devices = disks.map(([size = "", used], i) => ({ name: `sd${"abcdefgh"[i]}`, size, ...(used && { used }) }));
  return { title, instance: { version: 1, kind: "btrfs", devices, ...settings } };
}

const empty = (...terabytes: number[]): string[][] => terabytes.map((size) => [`${size} TB`]);

export const examples = [
  example("One disk too large for raid1", empty(8, 2, 2), { data: "raid1" }),
  example("Unequal disks, nothing wasted", empty(4, 2, 2), { data: "raid1" }),
  example("A disk added to a nearly full mirror", [["4 TB", "3.6 TB"], ["4 TB", "3.6 TB"], ["8 TB"]], {
    data: "raid1",
  }),
  example("raid5 on a drawer of old disks", empty(12, 8, 4, 4, 2), { data: "raid5", metadata: "raid1" }),
  example("Three copies on five disks", empty(16, 16, 6, 4, 4), { data: "raid1c3", metadata: "raid1c3" }),
  example("raid0 that starves its metadata", empty(8, 2), { data: "raid0" }),
] as const;
