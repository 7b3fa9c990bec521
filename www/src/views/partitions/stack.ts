// The way from a partition to its file system, one bar a layer, so that the room stuck at each shows.
import { nothing, svg } from "lit";
import type { Level } from "../../../generated/partitions.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { block } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { picture } from "../../ui/picture.js";
import { hueFor } from "./disk-bar.js";
import { type SolvedTable, selectedIn, stackOf, type TableScene } from "./scene.js";

const [PITCH, BAR_TOP, BAR_HEIGHT] = [38, 18, 12];
const ROOM = { hue: "slate", texture: "hatch" } as const;

export function stackBars(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  const ofThePartition = partition && stackOf(solved, partition);
  const stack = scene.state.selected === undefined ? (solved.result.stack ?? ofThePartition) : ofThePartition;
  const levels = stack?.levels.filter((level) => level.size_bytes !== null || level.room_bytes > 0) ?? [];
  if (!stack || levels.length < 2) return nothing;
  const hue = partition && stack.number !== null ? hueFor(partition) : "blue";
  const most = Math.max(...levels.map((level) => (level.size_bytes ?? 0) + level.room_bytes));

  const draw = (width: number) => {
    const bar = ({ title, size_bytes: size, room_bytes: room }: Level, row: number) => {
      const box = (from: number, bytes: number) => ({
        x: 1 + ((width - 2) * from) / most,
        y: row * PITCH + BAR_TOP,
        width: Math.max(1, ((width - 2) * bytes) / most),
        height: BAR_HEIGHT,
      });
      const figures = [size !== null && binaryBytes(size), room > 0 && `+${binaryBytes(room)}`].filter(Boolean);
      return svg`<text x="1" y=${row * PITCH + 13}>${clipped(title, 32)}</text>
        <text class="muted" text-anchor="end" x=${width - 1} y=${row * PITCH + 13}>${figures.join(" ")}</text>
        ${size ? block(box(0, size), { hue }) : nothing}
        ${room > 0 ? block(box(size ?? 0, room), ROOM) : nothing}`;
    };
    return { height: levels.length * PITCH - 6, body: levels.map(bar) };
  };
  const legend = levels.some((level) => level.room_bytes > 0)
    ? [{ label: "Free space that is stuck at this layer", ...ROOM }]
    : [];
  return picture({ label: `The layers from ${levels[0]?.title} inwards, as they are now`, legend, draw });
}
