// Cells in rows, and arrows between them that keep to the space between the rows and beside them.
import type { Box } from "../../ui/palette.js";

export interface Grid {
  top: number;
  columns: number;
  /** From one cell to the next. */
  pitch: number;
  /** Pixels above each row. */
  gutter: number;
}

const CELL_HEIGHT = 32;
const NARROWEST_CELL = 25;
const WIDEST_CELL = 52;
/** Arrows that share a gutter take turns among this many lanes, each this far from the next. */
const [LANES, LANE] = [3, 4];
/** The room to the right of the cells, for arrows that cross a row. */
const MARGIN = (LANES + 1) * LANE;
/** The room for an arrow's head, below the lanes. */
const HEAD = 8;

/** Rows of 10 or 8, or a multiple, so that a block is easy to find from its number. */
export function gridFor(blocks: number, width: number, top: number, hasArrows: boolean): Grid {
  const base = blocks % 10 === 0 ? 10 : 8;
  const room = width - MARGIN;
  const columns = [4 * base, 2 * base].find((columns) => columns <= blocks && room / columns >= NARROWEST_CELL) ?? base;
  const gutter = hasArrows ? LANES * LANE + HEAD : 4;
  return { top, columns, pitch: Math.floor(Math.min(WIDEST_CELL, room / columns)), gutter };
}

export const cellAt = ({ top, columns, pitch, gutter }: Grid, cell: number): Box => ({
  x: 1 + (cell % columns) * pitch,
  y: top + Math.floor(cell / columns) * (CELL_HEIGHT + gutter) + gutter,
  width: pitch - 3,
  height: CELL_HEIGHT,
});

export const bottomOf = (grid: Grid, cells: number): number => cellAt(grid, Math.max(0, cells - 1)).y + CELL_HEIGHT + 2;

/**
 * A path from each cell of the chain to the next. Each leaves by the right half of an edge, runs along a gutter, and
 * comes down into the left half of its target. To cross a row it goes round by the margin.
 */
export function arrowsAlong(grid: Grid, chain: readonly number[]): string[] {
  const turns = new Map<number, number>();
  const nextLane = (channel: number) => {
    turns.set(channel, (turns.get(channel) ?? 0) + 1);
    return (((turns.get(channel) ?? 0) - 1) % LANES) * LANE;
  };
  const laneAbove = (row: number) => cellAt(grid, row * grid.columns).y - HEAD - 2 - nextLane(row);
  const laneInMargin = () => grid.columns * grid.pitch + LANE + nextLane(-1);

  return chain.slice(1).map((to, i) => {
    const from = chain[i] ?? to;
    const [source, target] = [cellAt(grid, from), cellAt(grid, to)];
    const [fromRow, toRow] = [Math.floor(from / grid.columns), Math.floor(to / grid.columns)];
    const [start, end] = [Math.round(source.x + source.width * 0.72), Math.round(target.x + target.width * 0.28)];
    const head = `m-3 -4l3 4 3 -4`;
    const tip = target.y - 1;
    if (to === from + 1 && toRow === fromRow) {
      return `M${start} ${source.y}C${start} ${source.y - HEAD - 2} ${end} ${tip - HEAD - 2} ${end} ${tip}${head}`;
    }
    const goesDown = toRow > fromRow;
    const firstGutter = goesDown ? fromRow + 1 : fromRow;
    const detour = firstGutter === toRow ? "" : `H${laneInMargin()}V${laneAbove(toRow)}`;
    return `M${start} ${source.y + (goesDown ? CELL_HEIGHT : 0)}V${laneAbove(firstGutter)}${detour}H${end}V${tip}${head}`;
  });
}
