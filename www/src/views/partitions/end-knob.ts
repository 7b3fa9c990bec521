// A knob on the end of an existing partition. A drag shows the size as it goes, and changes the plan when it is let go.
import { nothing, svg } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes } from "../../ui/format.js";
import { knob, type Move } from "../../ui/knob.js";
import type { Content } from "../../ui/parts.js";
import { textWidth } from "../../ui/picture.js";
import { newSizeOf } from "./changes.js";
import type { DiskScale } from "./scale.js";
import type { SolvedTable, TableScene } from "./scene.js";

const [MIB, GIB] = [2 ** 20, 2 ** 30];
/** A drag that comes this near to the size on the disk returns to it. */
const SNAP_PIXELS = 4;

/** Nobody means the digits that a pixel happens to give. */
function roundSize(bytes: number): { bytes: number; text: string } {
  const [unit, name] = bytes >= 10 * GIB ? [GIB, "GiB"] : [MIB, "MiB"];
  const amount = Math.max(1, Number(Math.round(bytes / unit).toPrecision(3)));
  return { bytes: amount * unit, text: `${amount} ${name}` };
}

export function endKnob(
  scene: TableScene,
  { instance, result }: SolvedTable,
  partition: Partition,
  scale: DiskScale,
  bar: { top: number; height: number },
): Content {
  const old = instance.existing?.[partition.existing ?? -1];
  if (!old) return nothing;
  const { start, end, size_bytes: now } = partition;
  const { sector_bytes: sector } = result;
  const [oldBytes, most] = [(old.end + 1 - start) * sector, partition.most_bytes ?? now];
  const xOf = (bytes: number) => scale.x(start + bytes / sector);
  const size = newSizeOf(scene, old.number);
  const drag = scene.state.drag?.number === old.number ? scene.state.drag : undefined;

  const resize = (bytes: number) => {
    if (bytes === oldBytes) size.set(undefined);
    else size.set(roundSize(bytes).bytes >= most || bytes >= most ? "rest" : roundSize(bytes).text);
  };
  const dragged = (pixels: number) => {
    const x = scale.x(end + 1) + pixels;
    if (Math.abs(x - xOf(oldBytes)) < SNAP_PIXELS) return oldBytes;
    return x >= xOf(most) ? Infinity : roundSize(Math.max(0, scale.sectorAt(x) - start) * sector).bytes;
  };
  const moved = (move: Move) => {
    const step = Math.max(MIB, most / 50, now >= 10 * GIB ? GIB : 0);
    const after = (steps: number) => Math.max(MIB, now + steps * step);
    const sizes = { less: after(-1), more: after(1), "much less": after(-5), "much more": after(5) };
    return { ...sizes, first: oldBytes, last: Infinity }[move];
  };
  const preview = (bytes: number | undefined) =>
    scene.setState({
      selected: partition.number,
      drag: bytes === undefined ? undefined : { number: old.number, bytes },
    });

  const shown = Math.min(drag?.bytes ?? now, Math.max(most, now));
  const [x, text] = [xOf(shown) - 1, binaryBytes(shown)];
  const mark = svg`<path class="ruler-mark" d="M${x} ${bar.top}v${bar.height}"></path>
    <text class="halo" x=${Math.max(0, x - 14 - textWidth(text))} y=${bar.top + bar.height - 3}>${text}</text>`;
  const [label, y] = [`End of partition ${old.number}`, bar.top + bar.height - 4];
  return [
    drag ? mark : nothing,
    knob({ label, x, y, value: shown, least: 0, most, text, dragged, moved, set: resize, preview }),
  ];
}
