// A result's copies, read from its columns. Making a record for each of a million would freeze the page.
import type { Assignment } from "../../../generated/placement.js";
import { columnOf } from "../../api/unpack.js";
import { range } from "../../ui/pages.js";
import { firstWhere } from "./names.js";
import type { Placed } from "./scene.js";

type Result = Placed["result"];

export function copyAt(result: Result, index: number): Assignment {
  const cell = (key: keyof Assignment) => columnOf(result, "assignments", key)[index] ?? 0;
  return { disk: cell("disk"), color: cell("color"), clients: cell("clients") };
}

/** The first `most` copies on a disk, by falling demand. */
export function copiesOn(result: Result, disk: number, most: number): Assignment[] {
  const disks = columnOf(result, "assignments", "disk");
  const startOf = (disk: number) => firstWhere(disks.length, (i) => (disks[i] ?? 0) >= disk);
  const first = startOf(disk);
  return range(first, Math.min(first + most, startOf(disk + 1))).map((index) => copyAt(result, index));
}

export function copiesOfColor(result: Result, color: number): Assignment[] {
  const colors = columnOf(result, "assignments", "color");
  const copies = [];
  for (let at = colors.indexOf(color); at >= 0; at = colors.indexOf(color, at + 1)) copies.push(copyAt(result, at));
  return copies;
}

export function colorsWithoutCopy({ instance, result }: Placed): number[] {
  const isHeld = new Uint8Array(instance.colors.length);
  for (const color of columnOf(result, "assignments", "color")) isHeld[color] = 1;
  return range(0, isHeld.length).filter((color) => !isHeld[color]);
}
