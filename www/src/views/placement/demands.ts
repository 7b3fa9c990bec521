// A bar for each item's demand, with a knob at its end. Both kinds of the tab draw it.
import { svg } from "lit";
import { clipped, count } from "../../ui/format.js";
import { type Box, block, hueOf } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, textWidth } from "../../ui/picture.js";
import { HEADROOM, roundStops, type Snapping, snappingKnob } from "../../ui/stops.js";
import type { Scene } from "../view.js";
import type { Drawing } from "./halves.js";
import { colorName, type Either, short } from "./names.js";

/** The most items, and the most disks, that are drawn with handles. */
export const MOST_HANDLES = 16;
export const UNSERVED: LegendItem = { label: "Unserved", hue: "empty", texture: "hatch" };
/** A knob stands just past the end of its bar, so that it hides none of a short one. */
export const KNOB_RADIUS = 9;
/** Rows any closer would put one knob's reach over its neighbour. */
const [PITCH, THICKNESS] = [28, 18];

export type Editing = Pick<Scene<"placement">, "bind" | "mode">;

/** What the end of a track stands for. Where there are knobs, it leaves room to drag into. */
export const trackEnd = (values: number[], hasKnobs: boolean): number =>
  Math.ceil(Math.max(1, ...values) * (hasKnobs ? HEADROOM : 1));

/** A whole number in the instance, as a knob's value. */
export function snapping(scene: Editing, path: string, label: string, value: number, most: number): Snapping {
  const { set } = scene.bind(path);
  return { label, value, stops: roundStops(1, most), format: count, set, typed: () => scene.bind(path).value };
}

export interface Demands {
  instance: Either;
  /** The demand at the end of the track. */
  most: number;
  /** Gives each bar a knob, which edits this scene. */
  scene?: Editing;
  shortfalls?: readonly { color: number; clients: number }[];
  /** Wraps a row, which takes up `box`. */
  wrap?(color: number, row: Content, box: Box): Content;
}

export function demandBars({ instance, most, scene, shortfalls = [], wrap }: Demands, width: number): Drawing {
  const names = instance.colors.map((_, color) => colorName(instance, color));
  const letters = Math.floor(width / 3 / textWidth("n"));
  const left = 14 + Math.max(0, ...names.map((name) => textWidth(clipped(name, letters))));
  const gap = scene ? 2 * KNOB_RADIUS + 5 : 6;
  const scale = (width - left - gap - textWidth("0,000")) / most;
  const body = instance.colors.map(({ demand }, color) => {
    const [name = "", y] = [names[color], color * PITCH];
    const unserved = shortfalls.find((shortfall) => shortfall.color === color)?.clients ?? 0;
    const bar = { x: left, y: y + (PITCH - THICKNESS) / 2, width: demand * scale, height: THICKNESS };
    const [end, served] = [left + bar.width, (demand - unserved) * scale];
    const long = unserved < demand ? `${short(demand)}, ${short(unserved)} unserved` : `${short(demand)} unserved`;
    const caption = unserved > 0 && end + gap + textWidth(long) < width ? long : short(demand);
    const row = [
      svg`<text x="4" y=${y + 18}>${clipped(name, letters)}</text>`,
      block(bar, { hue: hueOf(color) }, `${name}: ${count(demand)}`),
      unserved > 0
        ? block(
            { ...bar, x: left + served, width: bar.width - served },
            { hue: hueOf(color), texture: "hatch" },
            `${name}: ${count(unserved)} unserved`,
          )
        : "",
      svg`<text class="muted" x=${end + gap} y=${y + 18}>${caption}</text>`,
    ];
    const track = { x: end + KNOB_RADIUS, y: y + PITCH / 2, scale, most };
    return [
      wrap ? wrap(color, row, { x: 0, y, width, height: PITCH }) : row,
      scene ? snappingKnob(snapping(scene, `colors[${color}].demand`, `${name}’s demand`, demand, most), track) : "",
    ];
  });
  return { height: names.length * PITCH, body };
}
