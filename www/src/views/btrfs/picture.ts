import { html } from "lit";
import type { DeviceUse } from "../../../generated/btrfs.js";
import type { Instance, Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { binaryBytes, bothBytes, bytes, counted, percent } from "../../ui/format.js";
import { button, type Content, type Fact, facts, note } from "../../ui/parts.js";
import type { LegendItem } from "../../ui/picture.js";
import { dataTable } from "../../ui/table.js";
import { term } from "../../ui/terms.js";
import { balanceHelps, diskName } from "./headline.js";
import { apply, type PoolScene } from "./state.js";

const PARTS: readonly (LegendItem & { key: keyof DeviceUse })[] = [
  { key: "held_bytes", label: "Already holds", hue: "slate" },
  { key: "data_bytes", label: "Data", hue: "blue" },
  { key: "redundancy_bytes", label: "Redundancy", hue: "sky", texture: "dots" },
  { key: "metadata_bytes", label: "Metadata", hue: "orange" },
  { key: "stranded_bytes", label: "Stranded", hue: "empty", texture: "hatch" },
  { key: "missing_bytes", label: "Missing", hue: "red", texture: "hatch" },
];

/** Part-way through filling, `taken` marks the latest chunk's disks, and what is left is not yet stranded. */
export function diskBars(
  instance: Instance<"btrfs">,
  devices: readonly DeviceUse[],
  taken?: readonly number[],
): Content {
  const unallocated: LegendItem = { label: "Unallocated", hue: "empty" };
  return stackedBars({
    label: taken ? "Each disk after this chunk" : "Where each disk's space goes when the pool is full",
    noun: "disks",
    parts: PARTS.map((part) => (taken && part.key === "stranded_bytes" ? unallocated : part)),
    bars: devices.map((device, i) => ({
      name: diskName(instance, i),
      caption: instance.devices[i]?.missing ? "missing" : bytes(device.size_bytes),
      amounts: PARTS.map(({ key }) => device[key]),
      marked: taken?.includes(i),
    })),
    format: bytes,
  });
}

/** A size in both units, for a table. */
export const sizeCell = (value: number): Content => html`${bytes(value)}<div class="hint">${binaryBytes(value)}</div>`;

export function diskTable({ instance, result }: Solved<"btrfs">): Content {
  const used = PARTS.filter(({ key }) => result.devices.some((device) => device[key] > 0));
  const columns = [{ key: "size_bytes", label: "Size" } as const, ...used].map(({ key, label }) => ({
    title: label,
    value: (device: DeviceUse) => device[key],
    show: (device: DeviceUse) => sizeCell(device[key]),
  }));
  return dataTable<DeviceUse>({
    label: "Disks when the pool is full",
    rows: result.devices,
    csv: "btrfs-disks.csv",
    columns: [{ title: "Disk", value: (_, i) => diskName(instance, i) }, ...columns],
  });
}

export const parityCaution = (): Content =>
  note(
    "warning",
    html`btrfs’s <a href="https://btrfs.readthedocs.io/en/latest/btrfs-man5.html#raid56-status-and-recommended-practices"
    target="_blank" rel="noopener">own documentation</a> says that raid5 and raid6 have known problems and are for evaluation
    and testing, not production. It advises raid1 or raid1c3 for their metadata.`,
  );

const sizeFact = (label: string, value: number): Fact => ({ label, value: bytes(value), detail: binaryBytes(value) });

function figures(solved: Solved<"btrfs">): Fact[] {
  const { instance, result } = solved;
  const sizes = result.in_use
    ? [
        sizeFact(instance.stored == null ? "Stored, estimated" : "Stored", result.stored_bytes),
        sizeFact("Fits now", result.free_bytes),
        sizeFact("Fits after a balance", result.balanced_free_bytes),
      ]
    : [sizeFact("Raw size", result.raw_bytes), sizeFact("Ideal, with no metadata", result.ideal_bytes)];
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

/** The paste's own figures, and why they are not ours. */
function comparison({ instance, result }: Solved<"btrfs">): Content {
  const { df_bytes: df, estimated_bytes: estimated, free_bytes: free } = result;
  if (df === null && estimated === null) return "";
  const slack = 0.02 * free + result.rounding_bytes;
  const reasons = [
    estimated !== null &&
      estimated > free + slack &&
      "“Free (estimated)” counts all unallocated space, even where no chunk can use it",
    estimated !== null &&
      estimated < free - slack &&
      "“Free (estimated)” assumes that new data costs what the stored data did",
    df !== null &&
      df < free - slack &&
      "df groups the disks with the least room first, while btrfs takes those with the most",
    df !== null && df > free + slack && "df counts room that new data cannot use",
  ].filter(Boolean);
  const theirs = [
    df !== null && `df says ${bothBytes(df)}`,
    estimated !== null && `“Free (estimated)” says ${bothBytes(estimated)}`,
  ];
  const isDegraded = result.data !== (instance.data ?? "single");
  const degraded = `They reckon in ${instance.data}, but new data is written as ${result.data}`;
  const why =
    reasons.length > 0
      ? `${isDegraded ? degraded : reasons.join("; ")}.`
      : "On this pool they agree with us, to within 2% and rounding.";
  return note("info", html`<strong>${theirs.filter(Boolean).join(", and ")}.</strong> ${why}`);
}

function warnings({ instance, result }: Solved<"btrfs">): Content[] {
  return [
    result.data !== (instance.data ?? "single") &&
      note(
        "warning",
        `With a disk missing there are too few for ${instance.data}, so new data is written as ${result.data}. Replace the disk, then balance.`,
      ),
    result.metadata_limit_bytes === 0 &&
      note(
        "warning",
        `Metadata has no room to grow: too few disks have unallocated space for another ${result.metadata} chunk. Writes fail once its present chunks fill. Balance, or add a disk.`,
      ),
    result.in_use &&
      result.balanced_bytes < 0.98 * result.usable_bytes &&
      result.balanced_free_bytes > 0 &&
      note(
        "info",
        `Less fits after a balance, because it rewrites all the data as ${result.data} on the disks that are present.`,
      ),
    [result.data, result.metadata].some((profile) => profile === "raid5" || profile === "raid6") && parityCaution(),
    result.rounding_bytes > 0 &&
      html`<p class="hint">The pasted sizes were rounded, so these figures may be off by up to ${bytes(result.rounding_bytes)}. Add <code>-b</code> to the command (<code>--raw</code> for show) for exact ones.</p>`,
  ].filter(Boolean);
}

export function picture(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const { instance, result } = solved;
  const offersBalance = scene.mode !== "picture" && balanceHelps(solved);
  return [
    diskBars(instance, result.devices),
    result.devices_needed === null ? facts(figures(solved)) : "",
    offersBalance ? html`<div>${button("Show it after a balance", () => apply(scene, null, true))}</div>` : "",
    comparison(solved),
    warnings(solved),
  ];
}
