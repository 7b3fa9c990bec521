// Knobs that snap to a list of sensible values.
import { type Knob, knob, type Move } from "./knob.js";
import type { Content } from "./parts.js";

/** A picture with knobs is drawn this much longer than its longest part, as room to drag into. */
export const HEADROOM = 1.5;

/** At most about 60 round numbers, from `least` to just past `most`. */
export function roundStops(least: number, most: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(most / 60)));
  const step = power * ([1, 2, 5].find((factor) => most / (factor * power) <= 60) ?? 10);
  const stops = Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => (i + 1) * step);
  return [least, ...stops.filter((stop) => stop > least)];
}

export interface Snapping {
  label: string;
  value: number;
  /** The values that it can take, in rising order. */
  stops: readonly number[];
  format(value: number): string;
  set(value: number): void;
  /** The value as it is in the instance now. A held key runs ahead of the results. */
  typed?(): unknown;
}

export interface Track extends Pick<Knob, "x" | "y" | "isUpright"> {
  /** Pixels to one unit of the value. */
  scale: number;
  /** The value at the picture's edge, where a drag stops. Keys go on, and the scale follows them. */
  most: number;
}

export function snappingKnob({ stops, format, typed, ...spec }: Snapping, { scale, most, ...place }: Track): Content {
  const { value } = spec;
  const dragged = (pixels: number) => {
    const distance = (stop: number) => Math.abs(stop - value - pixels / scale);
    return stops.reduce((best, stop) => (stop <= most && distance(stop) < distance(best) ? stop : best), value);
  };
  const moved = (move: Move) => {
    const latest = typed?.();
    const from = typeof latest === "number" ? latest : value;
    const [lower, higher] = [stops.filter((stop) => stop < from).reverse(), stops.filter((stop) => stop > from)];
    return {
      less: lower[0],
      more: higher[0],
      "much less": lower.slice(0, 5).at(-1),
      "much more": higher.slice(0, 5).at(-1),
      first: lower.at(-1),
      last: higher.findLast((stop) => stop <= most),
    }[move];
  };
  return knob({ ...spec, ...place, least: stops[0] ?? value, most, text: format(value), dragged, moved });
}
