// The selected partition, close up.
import { html } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes, count } from "../../ui/format.js";
import { button, type Content, hint } from "../../ui/parts.js";
import { type Piece, ruler } from "../align/ruler.js";
import { working } from "../align/working.js";
import { hueFor } from "./disk-bar.js";
import { type SolvedTable, selectedIn, type TableScene, titleOf } from "./scene.js";

/** What became of the three cases for this partition. */
function outcome(
  { instance }: SolvedTable,
  { ruler: alignment, libvirt, existing, verdict, nearest_aligned_start: nearest }: Partition,
): string {
  if (existing !== null) {
    const advice = verdict === "aligned" ? "" : ` The nearest aligned start is sector ${count(nearest)}.`;
    return `It is on the disk already and stays as it is; aligning its end would be case ${alignment.case}.${advice}`;
  }
  if (!libvirt) {
    return alignment.wasted > 0
      ? "The size is whole grains, so nothing is added."
      : "The end is rounded up to the next boundary.";
  }
  if (instance.label !== "dos") return "On gpt, libvirt does not round the end.";
  if (libvirt.short_bytes > 0) return "libvirt judges the sector before the start, and ends one sector short.";
  return libvirt.wasted_bytes > 0
    ? `libvirt ends ${binaryBytes(libvirt.wasted_bytes)} past the minimal end.`
    : "libvirt’s end is the minimal one.";
}

/** The partitions and gaps before and after one. */
function around({ result }: SolvedTable, { start, end }: Partition): Piece[] {
  return [...result.partitions, ...result.gaps]
    .filter((other) => other.end < start || other.start > end)
    .map((other) => ({
      label: "number" in other ? `${other.number} ${titleOf(other)}` : "In no partition",
      hue: "number" in other ? hueFor(other) : "empty",
      from: other.start * result.sector_bytes,
      to: (other.end + 1) * result.sector_bytes,
    }));
}

export function zoom(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  if (!partition) return hint("There is no partition to show yet.");
  const { partitions, sector_bytes: sector } = solved.result;
  const { number, ruler: alignment, libvirt } = partition;
  const step = (label: string, icon: "back" | "forward", by: number) => {
    const next = partitions[partitions.indexOf(partition) + by];
    return button(label, () => scene.setState({ selected: next?.number }), { icon, look: "icon", disabled: !next });
  };
  const title = [`Partition ${number}`, titleOf(partition)].filter(Boolean).join(", ");
  const which = partition.existing === null ? `Case ${alignment.case}. ` : "";
  const interval = libvirt ? `cylinder of ${binaryBytes(alignment.interval)}` : binaryBytes(alignment.interval);
  return [
    html`<div class="actions zoom-title">${step("Previous partition", "back", -1)}${step("Next partition", "forward", 1)}
      <strong aria-live="polite">${title}, close up</strong></div>`,
    ruler({
      label: `${title}, against the boundaries`,
      alignment,
      end: libvirt?.end_byte ?? alignment.start + partition.size_bytes - 1,
      hue: hueFor(partition),
      around: around(solved, partition),
      position: (byte) => count(Math.floor(byte / sector)),
      length: binaryBytes,
    }),
    hint(`In sectors, with a boundary every ${interval}. ${which}${outcome(solved, partition)}`),
  ];
}

export function why(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  if (!partition) return hint("There is no partition to explain yet.");
  const { start, capacity, interval } = partition.ruler;
  const explore = () => scene.edit({ version: 1, kind: "align", start, capacity, interval });
  return [
    html`<p>Partition ${partition.number}, in bytes. On the grain it gets the minimal end; libvirt goes by the three cases.</p>`,
    working(partition.ruler),
    html`<div class="actions">${button("Drag these figures on a ruler", explore)}</div>`,
  ];
}
