// Many disks at a glance: how much of each one's load is used, and whether its slots hold it back.
import { svg } from "lit";
import type { DiskUse } from "../../../generated/placement.js";
import type { Instance } from "../../api/types.js";
import { range } from "../../ui/pages.js";
import { blocks } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, picture } from "../../ui/picture.js";
import { diskAt } from "./names.js";

const MOST_BARS = 100;
const HEIGHT = 64;
const PARTS = [
  { label: "Served", hue: "blue" },
  { label: "Idle load, no slot free", hue: "empty", texture: "dots" },
  { label: "Idle load", hue: "empty" },
] as const satisfies LegendItem[];

/** Pointing at a color redraws the picture, which should not add up 100,000 disks again. */
const known = new WeakMap<readonly DiskUse[], number[][]>();

/** For each bar, the mean clients per disk up to the top of each of the parts. */
function barsOf(instance: Instance<"placement">, uses: readonly DiskUse[]): number[][] {
  const total = Math.min(MOST_BARS, uses.length);
  return range(0, total).map((bar) => {
    const [from = 0, to = 0] = [bar, bar + 1].map((edge) => Math.floor((edge * uses.length) / total));
    let [served, stuck, all] = [0, 0, 0];
    uses.slice(from, to).forEach(({ clients, saturated }, i) => {
      const { load } = diskAt(instance, from + i);
      served += clients;
      stuck += saturated === "storage" ? load : clients;
      all += load;
    });
    return [served, stuck, all].map((sum) => sum / (to - from));
  });
}

export function skyline(
  label: string,
  instance: Instance<"placement">,
  uses: readonly DiskUse[],
  hasLegend = true,
): Content {
  const bars = known.get(uses) ?? barsOf(instance, uses);
  known.set(uses, bars);
  const scale = HEIGHT / Math.max(1, ...bars.flat());
  const draw = (width: number) => {
    const pitch = Math.min(60, width / bars.length);
    const body = PARTS.map((part, i) => {
      const boxes = bars.map((tops, bar) => {
        const [bottom, top] = [(tops[i - 1] ?? 0) * scale, (tops[i] ?? 0) * scale];
        return { x: bar * pitch, y: HEIGHT - top, width: pitch * 0.88, height: top - bottom };
      });
      return blocks(
        boxes.filter(({ height }) => height > 0),
        part,
      );
    });
    return { height: HEIGHT, body: svg`${body}` };
  };
  return picture({ label, legend: hasLegend ? PARTS : [], draw });
}
