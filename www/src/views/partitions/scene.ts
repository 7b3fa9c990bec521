import type { Partition } from "../../../generated/partitions.js";
import type { Solved } from "../../api/types.js";
import { clipped } from "../../ui/format.js";
import type { Scene } from "../view.js";

export interface State {
  /** The number of the partition to zoom in on. */
  selected?: number;
  tool: "sfdisk" | "parted";
}

export type TableScene = Scene<"partitions", State>;
export type SolvedTable = Solved<"partitions">;

export const isMisaligned = ({ verdict }: Partition): boolean =>
  verdict === "off_grain" || verdict === "splits_sectors";

/** Until the user chooses, the one with the most to show. */
export function selectedIn({ state }: TableScene, { result: { partitions } }: SolvedTable): Partition | undefined {
  return (
    partitions.find(({ number }) => number === state.selected) ??
    partitions.find(({ libvirt }) => libvirt?.wasted_bytes || libvirt?.short_bytes) ??
    partitions.find(({ request }) => request !== null) ??
    partitions.find(isMisaligned) ??
    partitions[0]
  );
}

export const titleOf = ({ name, description }: Partition): string => clipped(name || description, 36);
