import type { Partition, Stack } from "../../../generated/partitions.js";
import type { Solved } from "../../api/types.js";
import { clipped } from "../../ui/format.js";
import type { Scene } from "../view.js";

export interface State {
  /** The number of the partition to zoom in on. */
  selected?: number;
  tool: "guarded" | "sfdisk" | "parted";
  /** The end that is being dragged, and the size that it has reached. */
  drag?: { number: number; bytes: number };
}

export type TableScene = Scene<"partitions", State>;
export type SolvedTable = Solved<"partitions">;

export const hasTable = ({ instance }: TableScene): boolean => Boolean(instance.existing?.length || instance.table);

export const isMisaligned = ({ verdict }: Partition): boolean =>
  verdict === "off_grain" || verdict === "splits_sectors";

/** What a partition holds now, if it exists already. */
export const stackOf = ({ instance, result }: SolvedTable, { existing }: Partition): Stack | undefined =>
  result.stacks.find(({ number }) => number === instance.existing?.[existing ?? -1]?.number);

/** Until the user chooses, the one with the most to show. */
export function selectedIn({ state }: TableScene, { result }: SolvedTable): Partition | undefined {
  const { partitions, changed, stacks } = result;
  const resized = changed.find(({ action, role }) => role !== "extended" && (action === "grow" || action === "shrink"));
  const asked = stacks.find(({ levels, candidates }) => candidates.length > 0 && levels[0]?.room_bytes);
  const withRoom = asked ?? stacks.find(({ levels }) => levels.slice(1).some((level) => level.room_bytes > 0));
  const measured = stacks.findLast(({ levels }) => levels.slice(1).some((level) => level.size_bytes !== null));
  return (
    partitions.find(({ number }) => number === state.selected) ??
    partitions.find(({ number }) => number === resized?.new_number) ??
    partitions.find(({ number }) => number === result.stack?.number) ??
    partitions.find(({ libvirt }) => libvirt?.wasted_bytes || libvirt?.short_bytes) ??
    partitions.find(({ request }) => request !== null) ??
    partitions.find(({ number }) => number === withRoom?.number) ??
    partitions.find(isMisaligned) ??
    partitions.find(({ number }) => number === measured?.number) ??
    partitions[0]
  );
}

export const titleOf = ({ name, description }: Partition): string => clipped(name || description, 36);
