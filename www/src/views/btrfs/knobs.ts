// The knob at the end of each disk. It resizes a disk that was typed, and plans to replace one that was measured.
import type { Change } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { HEADROOM, roundStops, type Snapping } from "../../ui/stops.js";
import { PLAN_PANEL, type PoolScene } from "./state.js";
import { diskName, unitsOf } from "./words.js";

const UNITS = { GB: 1e9, TB: 1e12, GiB: 2 ** 30, TiB: 2 ** 40 };

/** Sizes in bytes, each with the text that goes into the instance. */
type Sizes = [bytes: number, text: string][];

const sizesIn = (unit: keyof typeof UNITS, amounts: number[]): Sizes =>
  amounts.map((amount) => [amount * UNITS[unit], `${amount} ${unit}`]);

const SOLD: Sizes = [
  ...sizesIn("GB", [120, 250, 500]),
  ...sizesIn("TB", [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 36]),
];

/** The sizes in which disks are sold, or round ones for a pool of smaller or larger devices. */
function sizesFor(largest: number, isBinary: boolean): Sizes {
  if (largest >= 250e9 && largest < 36e12) return SOLD;
  const [small, large] = isBinary ? (["GiB", "TiB"] as const) : (["GB", "TB"] as const);
  const unit = largest < UNITS.TB ? small : large;
  return sizesIn(unit, roundStops(1, (largest * HEADROOM) / UNITS[unit]));
}

/** The bytes of a size in the form that a knob writes. A replacement that was typed in another form leaves the knob at rest. */
function bytesOf(size: Change["with"]): number | undefined {
  const [, amount, unit] = /^([\d.]+) ([GT]i?B)$/.exec(String(size)) ?? [];
  return unit ? Number(amount) * UNITS[unit as keyof typeof UNITS] : undefined;
}

function planReplacement(scene: PoolScene, disk: number, size: Change["with"]): void {
  const changes = scene.instance.changes ?? [];
  const at = changes.findIndex((change) => change.replace === disk);
  const planned = changes.toSpliced(at < 0 ? changes.length : at, 1, ...(size ? [{ replace: disk, with: size }] : []));
  scene.bind("changes").set(planned.length > 0 ? planned : undefined);
  scene.setState({ panel: PLAN_PANEL });
}

export function diskKnobs(scene: PoolScene, { instance, result }: Solved<"btrfs">): (Snapping | undefined)[] {
  if (scene.mode === "picture") return [];
  const { show } = unitsOf(result);
  const plannedFor = (disk: number) => bytesOf(instance.changes?.find((change) => change.replace === disk)?.with);
  const values = result.devices.map((device, i) => (result.measured && plannedFor(i)) || device.size_bytes);
  const sizes = new Map(sizesFor(Math.max(...values), result.binary_units));
  return result.devices.map(({ size_bytes: size, held_bytes: held }, i) => {
    const { missing, size: typed } = instance.devices[i] ?? {};
    if (missing) return undefined;
    const value = values[i] ?? size;
    const others = [...sizes.keys()].filter((other) => other > held && Math.abs(other - size) > size / 100);
    const stops = [...others, size].sort((a, b) => a - b);
    const name = diskName(instance, i);
    if (!result.measured) {
      const set = (to: number) => scene.bind(`devices[${i}].size`).set(to === size ? typed : sizes.get(to));
      return { label: `Drag the size of ${name}`, value, stops, format: show, set };
    }
    const planned = instance.changes?.find((change) => change.replace === i)?.with;
    const set = (to: number) => planReplacement(scene, i, to === size ? undefined : (sizes.get(to) ?? planned));
    return { label: `Drag to plan a replacement for ${name}`, value, stops, format: show, set };
  });
}
