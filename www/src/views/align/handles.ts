// The two knobs on the ruler.
import type { Alignment } from "../../../generated/align.js";
import { count } from "../../ui/format.js";
import { knob, type Move } from "../../ui/knob.js";
import type { Content } from "../../ui/parts.js";
import type { Scene } from "../view.js";
import type { Scale } from "./frame.js";
import { BAR } from "./ruler.js";

interface Handle {
  field: "start" | "capacity";
  label: string;
  least: number;
  /** Where the knob is on the ruler when its value is 0. */
  origin: number;
  y: number;
}

const SNAP_PIXELS = 5;

/** Whole sectors where the interval is made of many. */
const unitOf = (interval: number): number => (interval % 512 === 0 && interval >= 512 * 32 ? 512 : 1);

function afterKey(move: Move, value: number, interval: number): number {
  const step = unitOf(interval) * Math.ceil(interval / unitOf(interval) / 32);
  const before = value - (value % interval);
  return {
    less: value - step,
    more: value + step,
    "much less": value - interval,
    "much more": value + interval,
    first: before,
    last: before + interval,
  }[move];
}

/** Whole intervals are where the cases change, and too fine a target to hit unaided. */
function snapped(value: number, interval: number, pitch: number): number {
  const nearest = (step: number) => Math.round(value / step) * step;
  const isClose = (Math.abs(nearest(interval) - value) / interval) * pitch < SNAP_PIXELS;
  return nearest(isClose ? interval : unitOf(interval));
}

export function handles(scene: Scene<"align">, result: Alignment, scale: Scale): Content {
  const { interval } = result;
  const [lowest = 0, highest = 0] = [scale.boundaries[0], scale.boundaries.at(-1)];
  const draw = ({ field, label, least, origin, y }: Handle) => {
    const value = result[field];
    return knob({
      label,
      x: scale.x(origin + value),
      y,
      value,
      least,
      most: highest - origin,
      text: count(value),
      dragged(pixels) {
        const reached = value + (pixels / scale.pitch) * interval;
        return snapped(Math.min(highest - origin, Math.max(lowest - origin, reached)), interval, scale.pitch);
      },
      moved(move) {
        // A held key runs ahead of the results.
        const typed = scene.instance[field];
        return afterKey(move, typeof typed === "number" ? typed : value, interval);
      },
      set: (value) => scene.bind(field).set(Math.max(least, value)),
    });
  };
  // At different heights, so that both can be reached when the capacity is small.
  return [
    draw({ field: "start", label: "Drag the start", least: 0, origin: 0, y: BAR.top + 6 }),
    draw({ field: "capacity", label: "Drag the capacity", least: 1, origin: result.start, y: BAR.bottom - 6 }),
  ];
}
