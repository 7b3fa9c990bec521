// The instance's list of changes, edited by partition: at most one change names each.
import type { Change, Partition } from "../../../generated/partitions.js";
import type { Binding } from "../../ui/fields.js";
import type { SolvedTable, TableScene } from "./scene.js";

const MIB = 2 ** 20;

/** A size that reads well and loses no byte. */
export const exactly = (bytes: number): string => (bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} B`);

/** The partitions that are on the disk now. */
export const existingIn = ({ result }: SolvedTable): Partition[] =>
  result.before.length > 0 ? result.before : result.partitions.filter(({ existing }) => existing !== null);

const indexOf = ({ instance }: TableScene, number: number): number =>
  instance.changes?.findIndex((change) => (change.resize ?? change.delete) === number) ?? -1;

export const changeOf = (scene: TableScene, number: number): Change | undefined =>
  scene.instance.changes?.[indexOf(scene, number)];

/** `undefined` leaves the partition as it is. */
export function setChange(scene: TableScene, number: number, change: Change | undefined): void {
  const others = scene.instance.changes?.filter((_, index) => index !== indexOf(scene, number)) ?? [];
  const changes = change ? [...others, change] : others;
  scene.bind("changes").set(changes.length > 0 ? changes : undefined);
}

export function newSizeOf(scene: TableScene, number: number): Binding {
  const typed = changeOf(scene, number)?.resize ? scene.bind(`changes[${indexOf(scene, number)}].size`) : undefined;
  const set = (size: unknown) => {
    if (typed && size !== undefined) typed.set(size);
    else setChange(scene, number, size === undefined ? undefined : { resize: number, size: String(size) });
  };
  return { ...typed, path: `new-size-${number}`, value: typed?.value, set };
}
