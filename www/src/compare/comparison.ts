// A pinned answer against the present one: the difference in words, and both on one scale.
import { svg } from "lit";
import type { Kind, Solved } from "../api/types.js";
import type { State } from "../store/work.js";
import { listed } from "../ui/format.js";
import { block } from "../ui/palette.js";
import { type LegendItem, type Picture, textWidth } from "../ui/picture.js";
import { type Measure, measuresOf } from "./measures.js";

export interface Comparison {
  sentence: string;
  picture: Picture;
}

interface Pair extends Omit<Measure<Kind>, "of"> {
  /** The pinned answer's, and then the present one's. */
  values: [number, number];
}

const SIDES: readonly LegendItem[] = [
  { label: "Pinned", hue: "slate", texture: "dots" },
  { label: "Now", hue: "green" },
];
const [TITLE, BAR, PITCH] = [17, 14, 56];

function differenceOf({ noun, singular = noun, unit, values: [pinned, present] }: Pair): string[] {
  const by = Math.abs(present - pinned);
  if (unit.show(pinned) === unit.show(present)) return [];
  return [`${present > pinned ? unit.more(by) : unit.less(by)} ${by === 1 ? singular : noun}`];
}

function sentenceOf(pairs: Pair[]): string {
  const differences = pairs.flatMap(differenceOf);
  if (pairs.length === 0) return "The two answers have no figure in common.";
  if (differences.length === 0) return "The figures are the same as those of the pinned answer.";
  return `Compared with the pinned answer, this has ${listed(differences, differences.length)}.`;
}

function bars(pairs: Pair[], width: number) {
  const room =
    width - 8 - Math.max(0, ...pairs.flatMap(({ unit, values }) => values.map((value) => textWidth(unit.show(value)))));
  const body = pairs.map(({ noun, unit, values }, row) => {
    const longest = Math.max(...pairs.flatMap((other) => (other.unit === unit ? other.values : []))) || 1;
    const bar = (value: number, side: number) => {
      const box = {
        x: 0,
        y: row * PITCH + TITLE + side * (BAR + 2),
        width: Math.max(1, (room * value) / longest),
        height: BAR,
      };
      const paint = SIDES[side] as LegendItem;
      return svg`${block(box, paint, `${paint.label}: ${unit.show(value)}`)}
        <text class=${side ? "strong" : "muted"} x=${box.width + 6} y=${box.y + 11}>${unit.show(value)}</text>`;
    };
    return svg`<text y=${row * PITCH + 12}>${noun.replace(/^./, (letter) => letter.toUpperCase())}</text>${values.map(bar)}`;
  });
  return { height: Math.max(0, pairs.length * PITCH - 8), body };
}

export function comparisonOf(pinned: Solved, present: Solved, state: State): Comparison {
  const pairs = measuresOf<Kind>(pinned, present, state).flatMap(({ of, ...measure }): Pair[] => {
    const [one, other] = [of(pinned), of(present)];
    return one === undefined || other === undefined ? [] : [{ ...measure, values: [one, other] }];
  });
  // The first is the answer itself. Any other says nothing while both are 0.
  const telling = pairs.filter(({ values }, i) => i === 0 || values.some((value) => value > 0));
  const picture = {
    label: "The pinned answer and this one",
    legend: SIDES,
    draw: (width: number) => bars(telling, width),
  };
  return { sentence: sentenceOf(pairs), picture };
}
