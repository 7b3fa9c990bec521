// One method's disk, as cells in rows. All cells of one look are one path, so a map is a few dozen nodes at any size.
import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Link, Picture, Span } from "../../../generated/files.js";
import { type Box, hueOf, type Paint } from "../../ui/palette.js";

/** The cells to ask for. */
export const CELLS = 1024;
/** The palette's last hue is kept for the table. */
const FILE_HUES = 7;
/** Pixels above each row of a small disk, for the arrows. */
const ARROW_ROOM = 18;
const DIGIT_WIDTH = 6;

export const PAINTS = {
  free: { hue: "empty" },
  data: { hue: "blue" },
  index: { hue: "blue", texture: "hatch" },
  table: { hue: "slate", texture: "dots" },
} as const satisfies Record<Span["role"], Paint>;

interface Grid {
  columns: number;
  width: number;
  height: number;
  /** Pixels above each row. */
  gap: number;
}

function gridFor({ method, links }: Picture, cells: number, width: number): Grid {
  if (links) {
    const columns = Math.min(cells, [32, 16].find((columns) => width / columns >= 20) ?? 8);
    const gap = method === "contiguous" || method === "extent" ? 3 : ARROW_ROOM;
    return { columns, width: Math.min(48, width / columns), height: 32, gap };
  }
  const columns = Math.ceil(cells / (width < 560 ? 6 : 4));
  return { columns, width: width / columns, height: width < 560 ? 9 : 13, gap: 1 };
}

const boxAt = ({ columns, width, height, gap }: Grid, cell: number, cells = 1): Box => ({
  x: (cell % columns) * width,
  y: Math.floor(cell / columns) * (height + gap) + gap,
  width: cells * width,
  height,
});

/** In whole pixels, which are sharp to see and quick to write. */
function rectangle({ x, y, width, height }: Box): string {
  const [left, top] = [Math.round(x), Math.round(y)];
  return `M${left} ${top}H${Math.round(x + width)}V${Math.round(y + height)}H${left}z`;
}

interface Tile extends Box {
  span: Span;
  cell: number;
}

/** Cuts the spans at the ends of rows or, on a small disk, into single blocks. */
function tilesOf({ spans, links }: Picture, grid: Grid): Tile[] {
  const tiles: Tile[] = [];
  let cell = 0;
  for (const span of spans) {
    for (const end = cell + span.cells; cell < end; ) {
      const cells = links ? 1 : Math.min(end - cell, grid.columns - (cell % grid.columns));
      const box = boxAt(grid, cell, cells);
      tiles.push({ ...box, width: box.width - (links ? 2 : 0), span, cell });
      cell += cells;
    }
  }
  return tiles;
}

/** A cell that is partly free is filled from the bottom. */
function fills(tiles: readonly Tile[]): SVGTemplateResult[] {
  const paths = new Map<string, string>();
  const add = (look: string, box: Box) => paths.set(look, (paths.get(look) ?? "") + rectangle(box));
  for (const { span, x, y, width, height: full } of tiles) {
    if (span.eighths === 0) continue;
    const paint: Paint = PAINTS[span.role];
    const height = (full * span.eighths) / 8;
    const box = { x, y: y + full - height, width, height };
    add(`fill-${span.file === null ? paint.hue : hueOf(span.file % FILE_HUES)}`, box);
    if (paint.texture) add(`url(#${paint.texture})`, box);
  }
  // Sorting puts the textures on top.
  return [...paths]
    .sort()
    .map(([look, d]) =>
      look.startsWith("url") ? svg`<path fill=${look} d=${d}></path>` : svg`<path class=${look} d=${d}></path>`,
    );
}

function blockLabel({ span: { role, file }, cell, x, y, width }: Tile, selected?: number): SVGTemplateResult {
  const isFilled = role !== "free" && (selected === undefined || file === selected);
  const name = { free: "", data: `f${file}`, index: `i${file}`, table: "FAT" }[role];
  return svg`<text class="${isFilled ? "on-fill" : "muted"} map-small" x=${x + 2} y=${y + 10}>${cell}</text>
    <text class="${isFilled ? "on-fill" : ""} ${name.length > 2 ? "map-small" : ""}" text-anchor="middle" x=${x + width / 2} y=${y + 26}>${name}</text>`;
}

/** The ids of the files wide enough for theirs. It is one text, with a place for each digit. */
function fileLabels(tiles: readonly Tile[]): SVGTemplateResult {
  const digits = tiles.flatMap(({ span: { file, eighths }, x, y, width, height }) => {
    const id = [...String(file)];
    const margin = (width - DIGIT_WIDTH * id.length) / 2;
    if (file === null || eighths < 8 || height < 12 || margin < 4) return [];
    return id.map((digit, i) => ({ digit, x: Math.round(x + margin) + DIGIT_WIDTH * i, y: y + 10 }));
  });
  const all = (key: "digit" | "x" | "y", separator = " ") => digits.map((placed) => placed[key]).join(separator);
  return svg`<text class="on-fill map-small" x=${all("x")} y=${all("y")}>${all("digit", "")}</text>`;
}

/** An arc from the top of one block to the top of another, with a head that points down into it. */
function arrow(grid: Grid, { from, to }: Link): string {
  const [a, b] = [boxAt(grid, from), boxAt(grid, to)];
  const [start, end] = [a.x + a.width * 0.65, b.x + b.width * 0.3];
  const rise = Math.min(ARROW_ROOM + 2, 7 + Math.abs(end - start) / 12);
  return `M${start} ${a.y}C${start} ${a.y - rise} ${end} ${b.y - rise} ${end} ${b.y - 1}m-2.5 -3.5l2.5 3.5 2.5 -3.5`;
}

export interface MapOptions {
  /** The file to show while the others are dimmed. */
  selected?: number;
  select(file: number | undefined): void;
}

export function drawMap(picture: Picture, width: number, { selected, select }: MapOptions) {
  const { spans, links, entry } = picture;
  const cells = spans.reduce((sum, span) => sum + span.cells, 0);
  const grid = gridFor(picture, cells, width);
  const tiles = tilesOf(picture, grid);
  const focus = selected ?? entry?.file;
  const inFocus = tiles.filter(({ span }) => span.file === focus);
  const arrows = (ofFocus: boolean) =>
    (links ?? []).flatMap((link) => ((link.file === focus) === ofFocus ? arrow(grid, link) : [])).join("");
  const onClick = ({ currentTarget, clientX, clientY }: MouseEvent) => {
    const { left, top } = (currentTarget as SVGElement).ownerSVGElement?.getBoundingClientRect() ?? new DOMRect();
    const [x, y] = [clientX - left, clientY - top];
    const file = tiles.findLast((tile) => tile.x <= x && tile.y <= y)?.span.file ?? undefined;
    select(file === selected ? undefined : file);
  };
  // The arrows come first, so that one to another row passes behind the blocks and their numbers.
  const body = svg`<g class="map" @click=${onClick}>
    <path class="axis" d=${arrows(false)}></path><path class="map-focus" d=${arrows(true)}></path>
    <path class="fill-empty" d=${tiles
      .filter(({ span }) => span.eighths < 8 || selected !== undefined)
      .map(rectangle)
      .join("")}></path>
    <g class=${selected === undefined ? "" : "map-dimmed"}>${fills(tiles)}</g>
    ${selected === undefined ? nothing : fills(inFocus)}
    ${links ? tiles.map((tile) => blockLabel(tile, selected)) : fileLabels(selected === undefined ? tiles : inFocus)}
    <path class="map-focus" d=${inFocus.map(rectangle).join("")}></path>
  </g>`;
  return { height: boxAt(grid, cells - 1).y + grid.height + 1, body };
}
