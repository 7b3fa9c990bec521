// A partition against the boundaries, with s, c, r and o marked. Both views of the tab draw it.
import { nothing, svg, type TemplateResult } from "lit";
import type { Alignment } from "../../../generated/align.js";
import { block, type Hue } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, picture, type Steady, textWidth } from "../../ui/picture.js";
import { frameOf, type Scale, scaleOf } from "./frame.js";

export interface Ruler {
  label: string;
  alignment: Alignment;
  /** Where the partition does end, which need not be the end of the three cases. */
  end: number;
  hue: Hue;
  position(value: number): string;
  length(value: number): string;
  /** What else is on the disk. Without it, all the rest is drawn as free. */
  around?: Piece[];

  /** Drawn on top, for dragging. */
  handles?(scale: Scale): Content;
}

export const BAR = { top: 52, bottom: 84 };
const HEIGHT = 130;

/** Text that starts at `x`, or as near to it as stays inside the picture. */
function caption(text: string, x: number, y: number, width: number): Content {
  return svg`<text class="halo" x=${Math.max(0, Math.min(x, width - textWidth(text)))} y=${y}>${text}</text>`;
}

/** A line with a tick at each end. */
const span = (from: number, to: number, y: number): Content =>
  to > from ? svg`<path class="ruler-mark" d="M${from} ${y - 3}v6m0 -3H${to}m0 -3v6"></path>` : nothing;

/** A line for each boundary, and a label for each that has room. */
function boundaries({ position }: Ruler, scale: Scale, width: number): Content {
  let freeFrom = 0;
  return scale.boundaries.map((boundary) => {
    const [x, text] = [scale.x(boundary), position(boundary)];
    const centred = x - textWidth(text) / 2;
    const left = Math.max(0, Math.min(centred, width - textWidth(text)));
    const fits = left >= freeFrom;
    if (fits) freeFrom = left + textWidth(text) + 10;
    return svg`<path class="axis" stroke-dasharray="2 3" d="M${x} 16v${fits ? 7 : 0}M${x} ${BAR.top - 10}V${BAR.bottom + 6}"></path>
      ${fits ? svg`<text class="muted" x=${left} y="11">${text}</text>` : nothing}`;
  });
}

export interface Piece extends LegendItem {
  from: number;
  to: number;
}

function piecesOf({ alignment, end, hue, length }: Ruler): Piece[] {
  const { start, capacity, needed_end: needed, minimal_end: minimal } = alignment;
  const pieces: Piece[] = [
    { label: `Capacity c = ${length(capacity)}`, hue, from: start, to: Math.min(needed, end) + 1 },
    { label: "Up to the boundary", hue, texture: "dots", from: needed + 1, to: Math.min(minimal, end) + 1 },
    { label: "Past the minimal end", hue: "red", texture: "hatch", from: minimal + 1, to: end + 1 },
  ];
  return pieces.filter(({ from, to }) => to > from);
}

function marks({ alignment, end, position, length }: Ruler, { x }: Scale, width: number): Content {
  const { start, offset, padding, needed_end: needed } = alignment;
  const startText = `start s = ${position(start)}${offset > 0 ? `, offset o = ${length(offset)}` : ""}`;
  const endText = `end e = ${position(end)}`;
  const paddingText = `padding r = ${length(padding)}${end === needed ? ", not added" : ""}`;
  // Clear of the end's line: after it if there is room, and otherwise before it.
  const [endX, room] = [x(end + 1), textWidth(paddingText) + 6];
  const goesAfter = x(needed + 1) + room > endX && endX + room <= width;
  const paddingX = goesAfter ? endX + 6 : Math.min(x(needed + 1), endX - room);
  return svg`${span(x(start - offset), x(start), BAR.top - 7)}
    <path class="ruler-mark" d="M${x(start)} ${BAR.top - 12}V${BAR.bottom}"></path>
    ${caption(startText, x(start) - 2, BAR.top - 17, width)}
    <path class="ruler-mark" d="M${endX} ${BAR.top}V${HEIGHT - 16}"></path>
    ${end === needed ? nothing : span(x(needed + 1), x(needed + 1 + padding), BAR.bottom + 8)}
    ${caption(paddingText, paddingX, BAR.bottom + 24, width)}
    ${caption(endText, endX - textWidth(endText) / 2, HEIGHT - 4, width)}`;
}

export function ruler(spec: Ruler): TemplateResult {
  const frame = frameOf(spec.alignment, spec.handles ? 1 : 0);
  const { x: shareOf } = scaleOf(frame, 0, 1);
  const inView = spec.around?.filter(({ from, to }) => shareOf(to) > shareOf(from)) ?? [];
  const pieces = [...piecesOf(spec), ...inView];
  const draw = (width: number, steady: Steady) => {
    const inset = spec.handles ? 12 : 1;
    const scale = scaleOf(steady(frame), inset, width - 2 * inset);
    const box = (x: number, to: number) => ({ x, y: BAR.top, width: to - x, height: BAR.bottom - BAR.top });
    const cut = scale.breakAt && `M${scale.breakAt + 3} ${BAR.top - 2}l-6 12l6 12l-6 12`;
    const body = svg`${spec.around ? nothing : block(box(inset, width - inset), { hue: "empty" })}
      ${pieces.map((piece) => block(box(scale.x(piece.from), scale.x(piece.to)), piece))}
      ${cut ? svg`<path class="ruler-break" d=${cut}></path>` : nothing}
      ${boundaries(spec, scale, width)}${marks(spec, scale, width)}${spec.handles?.(scale)}`;
    return { height: HEIGHT, body };
  };
  const legend = [...new Map(pieces.map((piece) => [piece.label, piece])).values()];
  return picture({ label: spec.label, legend, interactive: Boolean(spec.handles), draw });
}
