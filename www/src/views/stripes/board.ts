// The containers as rows of units. A unit that is used shows the number of its stripe.
import { nothing, svg } from "lit";
import { count, counted } from "../../ui/format.js";
import { paged, range } from "../../ui/pages.js";
import { block, type Paint } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, picture, type Steady, textWidth } from "../../ui/picture.js";
import { HEADROOM, type Snapping, snappingKnob } from "../../ui/stops.js";

export interface Row {
  /** Its index among the containers. */
  container: number;
  size: number;
  left: number;
  /** Follows its name. */
  remark?: string;
  /** Too large to be emptied. */
  isLarge?: boolean;
  isMarked?: boolean;
  knob?: Snapping;
  /** Makes the row a button, which is pressed while the row is marked. */
  pick?(): void;
}

export interface Board {
  label: string;
  rows: readonly Row[];
  /** The containers of each stripe. Without them, the units have no numbers. */
  stripes?: readonly (readonly number[])[];
  /** No further stripe fits, so what is left is stranded. */
  isOver: boolean;
  /** The size that takes the whole width, for boards that share a scale. */
  longest?: number;
}

const [NAME, BAR, PITCH] = [17, 26, 51];
/** A knob stands this far past the end, clear of the last number. */
const KNOB_GAP = 7;
/** In pixels: a unit is drawn no wider than the first, and has no outline when it is narrower than the second. */
const [WIDEST_UNIT, NARROWEST_UNIT] = [44, 5];

const USED: LegendItem = { label: "In a stripe", hue: "blue" };
const USED_OF_LARGE: LegendItem = { label: "In a stripe, from a container that is too large", hue: "orange" };
const STRANDED: LegendItem = { label: "Stranded", hue: "empty", texture: "hatch" };
const FREE: LegendItem = { label: "Free", hue: "empty" };

export const containerName = (index: number): string => `Container ${index + 1}`;

function units({ container, size, left, isLarge }: Row, { stripes = [] }: Board, rest: Paint, unit: number): Content {
  const box = (from: number, length: number) => ({ x: from * unit, y: NAME, width: length * unit, height: BAR });
  const used = size - left;
  const cuts = unit < NARROWEST_UNIT ? [] : range(1, Math.max(1, size)).map((i) => `M${i * unit} ${NAME}v${BAR}`);
  const numbers = stripes.flatMap((stripe, i) => (stripe.includes(container) ? [String(i + 1)] : []));
  const number = (text: string, i: number) =>
    svg`<text class="on-fill" text-anchor="middle" x=${(i + 0.5) * unit} y=${NAME + 17}>${text}</text>`;
  return svg`${block(box(0, used), isLarge ? USED_OF_LARGE : USED)}${block(box(used, left), rest)}
    <path class="cut" d=${cuts.join("")}></path>${unit > textWidth(String(stripes.length)) + 3 ? svg`<g aria-hidden="true">${numbers.map(number)}</g>` : nothing}`;
}

function pickable(row: Row, width: number, content: Content): Content {
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    row.pick?.();
  };
  return svg`<g class="pickable" role="button" tabindex="0" aria-pressed=${Boolean(row.isMarked)} aria-disabled=${row.left === 0}
     @click=${row.pick} @keydown=${onKey}>
    <rect class="row-area" x="-2" y="-1" width=${width} height=${PITCH - 3} rx="4"></rect>${content}</g>`;
}

export function board(spec: Board): Content {
  const { label, rows, isOver } = spec;
  const rest = isOver ? STRANDED : FREE;
  const hasKnobs = rows.some((row) => row.knob);
  const longest = spec.longest ?? Math.max(1, ...rows.map((row) => row.size));
  const isUsed = (isLarge: boolean) => rows.some((row) => row.left < row.size && Boolean(row.isLarge) === isLarge);
  const legend = [isUsed(false) && USED, isUsed(true) && USED_OF_LARGE, rows.some((row) => row.left > 0) && rest];

  const draw = (shown: readonly Row[], width: number, steady: Steady) => {
    const least = hasKnobs ? Math.ceil(longest * HEADROOM) : longest;
    const room = width - (hasKnobs ? 14 + KNOB_GAP : 4);
    const unit = Math.min(WIDEST_UNIT, room / least);
    const track = steady({ scale: unit, most: Math.max(least, Math.floor(room / unit)) });
    const body = shown.map((row, i) => {
      const end = row.size * track.scale;
      const content = svg`<text class=${row.isMarked ? "strong" : ""} y="12">${containerName(row.container)}${row.remark ? `, ${row.remark}` : ""}:
          <tspan class="muted">${row.pick ? `${count(row.left)} of ${counted(row.size, "unit")} left` : counted(row.size, "unit")}</tspan></text>
        ${units(row, spec, rest, track.scale)}
        <rect class=${row.isMarked ? "outline is-marked" : "outline"} y=${NAME} width=${end} height=${BAR}></rect>
        ${row.knob ? snappingKnob(row.knob, { ...track, x: end + KNOB_GAP, y: NAME + BAR / 2 }) : nothing}`;
      return svg`<g transform="translate(2 ${i * PITCH + 1})">${row.pick ? pickable(row, width, content) : content}</g>`;
    });
    return { height: Math.max(0, shown.length * PITCH - 4), body };
  };
  return paged({
    total: rows.length,
    size: 12,
    label: "containers in the picture",
    draw: (from, to) =>
      picture({
        label,
        legend: legend.filter((item) => item !== false),
        interactive: rows.some((row) => row.knob ?? row.pick),
        draw: (width, steady) => draw(rows.slice(from, to), width, steady),
      }),
  });
}
