import type { Partition } from "../../../generated/partitions.js";
import type { Solved } from "../../api/types.js";
import { clipped } from "../../ui/format.js";
import type { Scene } from "../view.js";

export interface State {
  /** The number of the partition to zoom in on. */
  selected?: number;
  tool: "guarded" | "sfdisk" | "parted";
  /** The end that is being dragged, and the size that it has reached once it has moved. */
  drag?: { number: number; fromX: number; bytes?: number };
}

export type TableScene = Scene<"partitions", State>;
export type SolvedTable = Solved<"partitions">;

export const hasTable = ({ instance }: TableScene): boolean => Boolean(instance.existing?.length || instance.table);

export const isMisaligned = ({ verdict }: Partition): boolean =>
  verdict === "off_grain" || verdict === "splits_sectors";

/** Until the user chooses, the one with the most to show. */
export function selectedIn({ state }: TableScene, { result }: SolvedTable): Partition | undefined {
  const { partitions, changed } = result;
  const resized = changed.find(({ action, role }) => role !== "extended" && (action === "grow" || action === "shrink"));
  return (
    partitions.find(({ number }) => number === state.selected) ??
    partitions.find(({ number }) => number === resized?.new_number) ??
    partitions.find(({ libvirt }) => libvirt?.wasted_bytes || libvirt?.short_bytes) ??
    partitions.find(({ request }) => request !== null) ??
    partitions.find(isMisaligned) ??
    partitions[0]
  );
}

export const titleOf = ({ name, description }: Partition): string => clipped(name || description, 36);
