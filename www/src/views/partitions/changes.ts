// The instance's list of changes, edited by partition: at most one change names each.
import type { Change, Partition } from "../../../generated/partitions.js";
import { resizeTo } from "../../api/partitions.js";
import type { Binding } from "../../ui/fields.js";
import type { SolvedTable, TableScene } from "./scene.js";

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

/** The field for a partition's new size. It shows an increase with a plus. */
export function newSizeOf(scene: TableScene, number: number): Binding {
  const change = changeOf(scene, number);
  const place = `changes[${indexOf(scene, number)}]`;
  const by = change?.by ?? undefined;
  const typed = change?.resize ? scene.bind(`${place}.${by === undefined ? "size" : "by"}`) : undefined;
  const set = (size: unknown) => {
    const resized = size === undefined ? undefined : resizeTo(number, String(size));
    if (typed && resized) scene.bind(place).set({ ...resized, ...(change?.volume && { volume: change.volume }) });
    else setChange(scene, number, resized);
  };
  return { ...typed, path: `new-size-${number}`, value: by === undefined ? typed?.value : `+${by}`, set };
}
