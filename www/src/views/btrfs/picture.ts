import { html } from "lit";
import type { DeviceUse } from "../../../generated/btrfs.js";
import type { Instance, Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { binaryBytes, bytes, counted, percent } from "../../ui/format.js";
import { type Content, type Fact, facts } from "../../ui/parts.js";
import type { LegendItem } from "../../ui/picture.js";
import type { Snapping } from "../../ui/stops.js";
import { dataTable } from "../../ui/table.js";
import { term } from "../../ui/terms.js";
import { diskKnobs } from "./knobs.js";
import type { PoolScene } from "./state.js";
import { diskName, type Units, unitsOf } from "./words.js";

const PARTS: readonly (LegendItem & { key: Exclude<keyof DeviceUse, "name"> })[] = [
  { key: "held_bytes", label: "Already holds", hue: "slate" },
  { key: "data_bytes", label: "Data", hue: "blue" },
  { key: "redundancy_bytes", label: "Redundancy", hue: "sky", texture: "dots" },
  { key: "metadata_bytes", label: "Metadata", hue: "orange" },
  { key: "stranded_bytes", label: "Stranded", hue: "empty", texture: "hatch" },
  { key: "missing_bytes", label: "Missing", hue: "red", texture: "hatch" },
];

interface Moment {
  label: string;
  /** Until the pool is full, what is left is not yet stranded. */
  isFull: boolean;
  marked?: readonly number[];
  knobs?: readonly (Snapping | undefined)[];
}

function bars(instance: Instance<"btrfs">, devices: readonly DeviceUse[], { show }: Units, moment: Moment): Content {
  const unallocated: LegendItem = { label: "Unallocated", hue: "empty" };
  return stackedBars({
    label: moment.label,
    noun: "disks",
    parts: PARTS.map((part) => (!moment.isFull && part.key === "stranded_bytes" ? unallocated : part)),
    bars: devices.map((device, i) => ({
      name: diskName(instance, i),
      caption: instance.devices[i]?.missing ? "missing" : show(device.size_bytes),
      amounts: PARTS.map(({ key }) => device[key]),
      marked: moment.marked?.includes(i),
      knob: moment.knobs?.[i],
    })),
    format: show,
  });
}

/** Part-way through filling, `taken` marks the latest chunk's disks. */
export function diskBars(
  instance: Instance<"btrfs">,
  devices: readonly DeviceUse[],
  taken?: readonly number[],
  units = unitsOf({ binary_units: false }),
  knobs?: Moment["knobs"],
): Content {
  const label = taken ? "Each disk after this chunk" : "Where each disk’s space goes when the pool is full";
  return bars(instance, devices, units, { label, isFull: !taken, marked: taken, knobs });
}

/** A size in both units, for a table. */
export const sizeCell = (value: number): Content => html`${bytes(value)}<div class="hint">${binaryBytes(value)}</div>`;

export function diskTable({ instance, result }: Solved<"btrfs">): Content {
  const used = PARTS.filter(({ key }) => result.devices.some((device) => device[key] > 0));
  const columns = [{ key: "size_bytes", label: "Size" } as const, ...used].map(({ key, label }) => ({
    title: label,
    value: (device: DeviceUse) => device[key],
    show: (device: DeviceUse) => unitsOf(result).cell(device[key]),
  }));
  return dataTable<DeviceUse>({
    label: "Disks when the pool is full",
    rows: result.devices,
    csv: "btrfs-disks.csv",
    columns: [{ title: "Disk", value: (_, i) => diskName(instance, i) }, ...columns],
  });
}

function figures({ instance, result }: Solved<"btrfs">): Fact[] {
  const { show, other } = unitsOf(result);
  const size = (label: string, value: number): Fact => ({ label, value: show(value), detail: other(value) });
  const sizes = result.in_use
    ? [
        size(instance.stored == null ? "Stored, estimated" : "Stored", result.stored_bytes),
        size("Can be written", result.writable_bytes),
      ]
    : [size("Raw size", result.raw_bytes), size("Ideal, with no metadata", result.ideal_bytes)];
  const allowance = term("set aside", "metadata grows with data; change the share under More options");
  return [
    ...sizes,
    {
      label: "May fail",
      value: result.failures_tolerated ? `any ${counted(result.failures_tolerated, "disk")}` : "no disk",
      detail: "without losing data",
    },
    {
      label: "Metadata",
      value: `${percent(result.metadata_allowance)} of data`,
      detail: html`${allowance}, as ${result.metadata}`,
    },
  ];
}

/** A disk as it is, with nothing more written to it. */
const asItIs = (device: DeviceUse): DeviceUse => ({
  ...device,
  data_bytes: 0,
  redundancy_bytes: 0,
  stranded_bytes: device.stranded_bytes + device.data_bytes + device.redundancy_bytes,
});

export function picture(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const { instance, result } = solved;
  // A pool in danger is drawn as it is today. How it would fill is beside the point, and would look like good news.
  if (result.findings.some(({ severity }) => severity === "danger") && result.in_use) {
    return bars(instance, result.devices.map(asItIs), unitsOf(result), { label: "Each disk today", isFull: false });
  }
  return [
    diskBars(instance, result.devices, undefined, unitsOf(result), diskKnobs(scene, solved)),
    result.devices_needed === null ? facts(figures(solved)) : "",
  ];
}
