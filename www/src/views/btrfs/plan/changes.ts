// The changes that are part of the instance: their words, and adding and dropping them.
import { html } from "lit";
import type { Change, Conversion } from "../../../../generated/btrfs.js";
import type { Solved } from "../../../api/types.js";
import { button, type Content } from "../../../ui/parts.js";
import { PLAN_PANEL, type PoolScene } from "../state.js";
import { diskName, unitsOf } from "../words.js";

/** There is no result while the instance is refused. */
export function describe(
  change: Change,
  { instance, result }: Pick<Solved<"btrfs">, "instance"> & Partial<Solved<"btrfs">>,
): string {
  const size = (value: Change["add"]) => (typeof value === "number" && result ? unitsOf(result).show(value) : value);
  if (change.add != null) return `Add a disk of ${size(change.add)}`;
  if (change.replace != null) return `Replace ${diskName(instance, change.replace)} with ${size(change.with)}`;
  if (change.remove != null) return `Remove ${diskName(instance, change.remove)}`;
  if (change.rejoin != null) return `${diskName(instance, change.rejoin)} was away, and is back`;
  if (change.resize != null) return `Use ${size(change.size) ?? "all"} of ${diskName(instance, change.resize)}`;
  const { data, metadata } = change.convert ?? {};
  return `Convert ${[data && `data to ${data}`, metadata && `metadata to ${metadata}`].filter(Boolean).join(" and ")}`;
}

export function setChanges(scene: PoolScene, changes: Change[]): void {
  scene.bind("changes").set(changes.length > 0 ? changes : undefined);
  scene.showPanel(PLAN_PANEL);
}

/** The same change is made only once, unless it brings a disk. */
export function addChange(scene: PoolScene, change: Change): void {
  const differs = (other: Change) => change.add != null || JSON.stringify(other) !== JSON.stringify(change);
  setChanges(scene, [...(scene.instance.changes ?? []).filter(differs), change]);
}

const lastConversion = ({ instance }: PoolScene) => instance.changes?.findLast((change) => change.convert);

/** The profile that the changes lead to, if they name one. */
export const plannedProfile = (scene: PoolScene, kind: keyof Conversion) => lastConversion(scene)?.convert?.[kind];

/** A measured pool keeps its profiles, and another one is a conversion to plan. `undefined` drops that again. */
export function planProfile(scene: PoolScene, kind: keyof Conversion, profile: Conversion["data"]): void {
  const old = lastConversion(scene);
  const convert = Object.fromEntries(Object.entries({ ...old?.convert, [kind]: profile }).filter(([, to]) => to));
  const changes = scene.instance.changes ?? [];
  const at = old ? changes.indexOf(old) : changes.length;
  setChanges(scene, changes.toSpliced(at, 1, ...(Object.keys(convert).length > 0 ? [{ convert }] : [])));
}

/** The changes without a disk that leaves the list: those that name it go, and later disks move up. */
export function withoutDisk(changes: readonly Change[], gone: number): Change[] {
  const keys = ["replace", "remove", "resize", "rejoin"] as const;
  return changes.flatMap((change) => {
    const key = keys.find((key) => change[key] != null);
    const disk = key && change[key];
    if (!key || disk == null || disk < gone) return [change];
    return disk === gone ? [] : [{ ...change, [key]: disk - 1 }];
  });
}

/** Drawn from the instance as typed, so that a change that was refused can still be dropped. */
export function changeList(scene: PoolScene, solved?: Solved<"btrfs">): Content {
  const { instance } = scene;
  const changes = instance.changes ?? [];
  const item = (change: Change, i: number) => {
    const words = describe(change, { instance, result: solved?.result });
    const drop = () => setChanges(scene, changes.toSpliced(i, 1));
    return html`<li>${words}${button(`Drop: ${words}`, drop, { icon: "close", look: "icon" })}</li>`;
  };
  return changes.length > 0 ? html`<ol class="plan-changes" aria-label="Changes">${changes.map(item)}</ol>` : "";
}
