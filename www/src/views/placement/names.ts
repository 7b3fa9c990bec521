import type { Algorithm, Disk } from "../../../generated/placement.js";
import type { Instance } from "../../api/types.js";

type Placement = Instance<"placement">;

export const ALGORITHMS: Record<Algorithm, string> = {
  best: "Best",
  "sliding-window": "Sliding window",
  ptas: "Approximation scheme",
};

export const copiesOf = (row: Disk): number => row.count ?? 1;

/** For each list of rows, the number of each row's first disk. */
const firsts = new WeakMap<readonly Disk[], number[]>();

export function firstDisks(rows: readonly Disk[]): number[] {
  const known = firsts.get(rows);
  if (known) return known;
  const numbers = [0];
  for (const row of rows) numbers.push((numbers.at(-1) ?? 0) + copiesOf(row));
  firsts.set(rows, numbers);
  return numbers;
}

/** The first index below `length` for which `isPast` holds, given that it holds for all later ones. */
export function firstWhere(length: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A disk by its number after `count` is expanded. */
export function diskAt({ disks }: Placement, disk: number): { name: string; storage: number; load: number } {
  const numbers = firstDisks(disks);
  const index = firstWhere(disks.length, (row) => (numbers[row + 1] ?? 0) > disk);
  const row = disks[index] ?? { storage: 0, load: 0 };
  const suffix = copiesOf(row) > 1 ? ` ${disk - (numbers[index] ?? 0) + 1}` : "";
  return { name: row.name ? row.name + suffix : `Disk ${disk + 1}`, storage: row.storage, load: row.load };
}

export const colorName = ({ colors }: Placement, color: number): string => colors[color]?.name || `Item ${color + 1}`;
