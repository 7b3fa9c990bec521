// How the btrfs views name disks and write sizes.
import { html } from "lit";
import type { Instance, Result, Solved } from "../../api/types.js";
import { binaryBytes, bytes } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";

export const diskName = (instance: Instance<"btrfs">, index: number): string =>
  instance.devices[index]?.name || `Disk ${index + 1}`;

/** Sizes as text, led by the units that the user gave. */
export interface Units {
  show(value: number): string;
  other(value: number): string;
  /** `4 TB (3.64 TiB)` */
  both(value: number): string;
  /** Both, for a table. */
  cell(value: number): Content;
}

export function unitsOf({ binary_units: isBinary }: Pick<Result<"btrfs">, "binary_units">): Units {
  const [show, other] = isBinary ? [binaryBytes, bytes] : [bytes, binaryBytes];
  return {
    show,
    other,
    both: (value) => (value < 1000 ? show(value) : `${show(value)} (${other(value)})`),
    cell: (value) => html`${show(value)}<div class="hint">${other(value)}</div>`,
  };
}

/** Disks are sold in TB, so a measured size is offered in that unit too, rounded up so that it can replace its like. */
export function likeTheLargest({ instance, result }: Solved<"btrfs">): string | number {
  const sizes = result.devices.map((device) => device.size_bytes);
  const largest = Math.max(...sizes);
  const given = instance.devices[sizes.indexOf(largest)]?.size ?? "4 TB";
  if (typeof given === "string" || largest === 0) return given || "4 TB";
  const [unit, bytes] = largest >= 1e11 ? (["TB", 1e12] as const) : (["GB", 1e9] as const);
  return `${Math.ceil((largest / bytes) * 1000) / 1000} ${unit}`;
}
