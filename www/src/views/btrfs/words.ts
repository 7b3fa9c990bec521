// How the btrfs views name disks and write sizes.
import { html } from "lit";
import type { Instance, Result } from "../../api/types.js";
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
