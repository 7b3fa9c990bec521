// The selected partition, close up.
import { html, nothing } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes, count } from "../../ui/format.js";
import { button, type Content, hint } from "../../ui/parts.js";
import { type Piece, ruler } from "../align/ruler.js";
import { hueFor } from "./disk-bar.js";
import { type SolvedTable, selectedIn, type TableScene, titleOf } from "./scene.js";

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

/** The selected partition's title, with buttons for its neighbours. */
export function stepper(scene: TableScene, { result: { partitions } }: SolvedTable, partition: Partition): Content {
  const step = (label: string, icon: "back" | "forward", by: number) => {
    const next = partitions[partitions.indexOf(partition) + by];
    return button(label, () => scene.setState({ selected: next?.number }), { icon, look: "icon", disabled: !next });
  };
  return html`<div class="actions zoom-title">${step("Previous partition", "back", -1)}${step("Next partition", "forward", 1)}
    <strong aria-live="polite">${[`Partition ${partition.number}`, titleOf(partition)].filter(Boolean).join(", ")}</strong></div>`;
}

export function rulerOf(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  if (!partition) return nothing;
  const { number, ruler: alignment, libvirt } = partition;
  const interval = libvirt ? `cylinder of ${binaryBytes(alignment.interval)}` : binaryBytes(alignment.interval);
  return [
    ruler({
      label: `Partition ${number}, against the boundaries`,
      alignment,
      end: libvirt?.end_byte ?? alignment.start + partition.size_bytes - 1,
      hue: hueFor(partition),
      around: around(solved, partition),
      position: (byte) => count(Math.floor(byte / solved.result.sector_bytes)),
      length: binaryBytes,
    }),
    hint(`Partition ${number} in sectors, with a boundary every ${interval}. ${partition.why_end}`),
  ];
}

export function zoom(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  if (!partition) return hint("There is no partition to show yet.");
  return [stepper(scene, solved, partition), rulerOf(scene, solved)];
}
