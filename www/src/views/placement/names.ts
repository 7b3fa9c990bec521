import type { Algorithm, Replica } from "../../../generated/placement.js";
import type { Instance } from "../../api/types.js";
import { compact, count } from "../../ui/format.js";

type Placement = Instance<"placement">;
/** Either kind of the tab. Both number their disks and colors alike. */
export type Either = Instance<"placement" | "replicas">;
type Disk = Either["disks"][number];

export const ALGORITHMS: Record<Algorithm, string> = {
  best: "Best",
  "sliding-window": "Sliding window",
  ptas: "Approximation scheme",
};

/** A number for a label in a picture. */
export const short = (value: number): string => (value < 10_000 ? count(value) : compact(value));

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

/** A disk's row and name, by its number after `count` is expanded. */
export function rowAt<D extends Disk>(disks: readonly D[], disk: number, noun: string): { row?: D; name: string } {
  const numbers = firstDisks(disks);
  const index = firstWhere(disks.length, (row) => (numbers[row + 1] ?? 0) > disk);
  const row = disks[index];
  const suffix = row && copiesOf(row) > 1 ? ` ${disk - (numbers[index] ?? 0) + 1}` : "";
  return { row, name: row?.name ? row.name + suffix : `${noun} ${disk + 1}` };
}

export function diskAt({ disks }: Placement, disk: number): { name: string; storage: number; load: number } {
  const { row, name } = rowAt(disks, disk, "Disk");
  return { name, storage: row?.storage ?? 0, load: row?.load ?? 0 };
}

/** The instance without one row of its disks or colors, and with the layout renumbered to match. */
export function withoutRow<I extends Either>(instance: I, key: keyof Replica, row: number): I {
  const list = `${key}s` as const;
  const [from = 0, to = 0] = key === "disk" ? firstDisks(instance.disks).slice(row) : [row, row + 1];
  const layout = instance.layout
    ?.filter((copy) => copy[key] < from || copy[key] >= to)
    .map((copy) => (copy[key] >= to ? { ...copy, [key]: copy[key] - (to - from) } : copy));
  return { ...instance, [list]: instance[list].toSpliced(row, 1), ...(layout && { layout }) };
}

export const colorName = ({ colors }: Either, color: number): string => colors[color]?.name || `Item ${color + 1}`;
