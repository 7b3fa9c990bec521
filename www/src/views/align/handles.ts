// The two knobs on the ruler, for pointer, touch and keyboard.
import { svg } from "lit";
import type { Alignment } from "../../../generated/align.js";
import { count } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";
import type { Scene } from "../view.js";
import type { Frame, Scale } from "./frame.js";
import { BAR } from "./ruler.js";

export interface State {
  /** The frame is held still during a drag, or the ruler would slide away under the pointer. */
  drag?: { frame: Frame; fromX: number; fromValue: number };
}

interface Knob {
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

/** The value after a key, or `undefined` for a key that a slider does not use. */
function afterKey(key: string, value: number, interval: number): number | undefined {
  const step = unitOf(interval) * Math.ceil(interval / unitOf(interval) / 32);
  const before = value - (value % interval);
  const values: Record<string, number> = {
    ArrowLeft: value - step,
    ArrowDown: value - step,
    ArrowRight: value + step,
    ArrowUp: value + step,
    PageDown: value - interval,
    PageUp: value + interval,
    Home: before,
    End: before + interval,
  };
  return values[key];
}

/** Whole intervals are where the cases change, and too fine a target to hit unaided. */
function snapped(value: number, interval: number, pitch: number): number {
  const nearest = (step: number) => Math.round(value / step) * step;
  const isClose = (Math.abs(nearest(interval) - value) / interval) * pitch < SNAP_PIXELS;
  return nearest(isClose ? interval : unitOf(interval));
}

export function handles(scene: Scene<"align", State>, result: Alignment, frame: Frame, scale: Scale): Content {
  const { interval } = result;
  const draw = ({ field, label, least, origin, y }: Knob) => {
    const set = (value: number) => scene.bind(field).set(Math.max(least, value));
    const [lowest = 0, highest = 0] = [scale.boundaries[0], scale.boundaries.at(-1)];
    const onKey = (event: KeyboardEvent) => {
      // A held key runs ahead of the results.
      const typed = scene.instance[field];
      const value = afterKey(event.key, typeof typed === "number" ? typed : result[field], interval);
      if (value === undefined || event.altKey) return;
      event.preventDefault();
      set(value);
    };
    const onDown = (event: PointerEvent) => {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      scene.setState({ drag: { frame, fromX: event.clientX, fromValue: result[field] } });
    };
    const onMove = ({ clientX }: PointerEvent) => {
      const { drag } = scene.state;
      if (!drag) return;
      const value = drag.fromValue + ((clientX - drag.fromX) / scale.pitch) * interval;
      set(snapped(Math.min(highest - origin, Math.max(lowest - origin, value)), interval, scale.pitch));
    };
    return svg`<g class="ruler-knob" role="slider" tabindex="0" aria-label=${label} aria-valuenow=${result[field]}
      aria-valuemin=${least} aria-valuemax=${highest - origin} aria-valuetext=${count(result[field])}
      transform="translate(${scale.x(origin + result[field])} ${y})" @keydown=${onKey} @pointerdown=${onDown}
      @pointermove=${onMove} @lostpointercapture=${() => scene.setState({ drag: undefined })}>
      <circle class="reach" r="20"></circle><circle class="knob" r="9"></circle><path d="M-2 -3l-3 3l3 3M2 -3l3 3l-3 3"></path>
    </g>`;
  };
  // At different heights, so that both can be reached when the capacity is small.
  return [
    draw({ field: "start", label: "Drag the start", least: 0, origin: 0, y: BAR.top + 6 }),
    draw({ field: "capacity", label: "Drag the capacity", least: 1, origin: result.start, y: BAR.bottom - 6 }),
  ];
}
