// Which stretch of the disk a ruler shows. A long partition is shown by its two ends, with a break between them.
import type { Alignment } from "../../../generated/align.js";

/** Intervals in a row, counted from the start of the disk. */
interface Stretch {
  first: number;
  cells: number;
}

export interface Frame {
  interval: number;
  head: Stretch;
  /** After the break, if there is one. */
  tail?: Stretch;
}

/** The width of the break, in intervals. */
const BREAK = 0.5;

/** `margin` is how many more intervals to show at each side, as room to drag into. */
export function frameOf({ start, needed_end, interval }: Alignment, margin: number): Frame {
  const [startCell, endCell] = [Math.floor(start / interval), Math.floor((needed_end + 1) / interval)];
  const first = Math.max(0, startCell - margin);
  // The padding can reach into the interval after the end.
  const stop = endCell + 2 + margin;
  if (endCell - startCell <= 3 + 2 * margin) return { interval, head: { first, cells: stop - first } };
  return {
    interval,
    head: { first, cells: startCell + 1 + margin - first },
    tail: { first: endCell - 1, cells: stop - endCell + 1 },
  };
}

export interface Scale {
  /** Pixels to one interval. */
  pitch: number;
  /** A position out of view goes to the nearest edge. */
  x(position: number): number;
  boundaries: number[];
  /** The middle of the break, in pixels. */
  breakAt?: number;
}

export function scaleOf({ interval, head, tail }: Frame, left: number, width: number): Scale {
  const pitch = width / (head.cells + (tail ? BREAK + tail.cells : 0));
  const within = ({ first, cells }: Stretch, cell: number) => Math.min(cells, Math.max(0, cell - first));
  const x = (position: number) => {
    const cell = position / interval;
    const isInTail = tail && cell > (head.first + head.cells + tail.first) / 2;
    return left + pitch * (isInTail ? head.cells + BREAK + within(tail, cell) : within(head, cell));
  };
  const boundaries = (tail ? [head, tail] : [head]).flatMap(({ first, cells }) =>
    Array.from({ length: cells + 1 }, (_, i) => (first + i) * interval),
  );
  return { pitch, x, boundaries, breakAt: tail && left + pitch * (head.cells + BREAK / 2) };
}
