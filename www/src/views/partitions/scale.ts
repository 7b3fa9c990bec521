// Where a sector is drawn. Every stretch gets a least width on top of its share, so that 1 MiB shows beside 4 TB.
// The disk before and after a change shares one scale, so that what stays in place is seen to.

export interface Stretch {
  start: number;
  /** The last sector. */
  end: number;
}

export interface DiskScale {
  /** Never falls as the sector rises. */
  x(sector: number): number;
  sectorAt(x: number): number;
}

const LEAST_WIDTH = 24;

export function diskScale(all: Stretch[], left: number, width: number): DiskScale {
  const stretches = [...new Map(all.map((stretch) => [`${stretch.start} ${stretch.end}`, stretch])).values()];
  const first = Math.min(...stretches.map(({ start }) => start));
  const stop = Math.max(...stretches.map(({ end }) => end + 1));
  const least = Math.min(LEAST_WIDTH, (0.7 * width) / stretches.length);
  const passed = (sector: number, { start, end }: Stretch) =>
    Math.min(1, Math.max(0, (sector - start) / (end + 1 - start)));
  const x = (sector: number) =>
    left +
    (width - least * stretches.length) * passed(sector, { start: first, end: stop - 1 }) +
    least * stretches.reduce((sum, stretch) => sum + passed(sector, stretch), 0);
  const sectorAt = (at: number) => {
    let [low, high] = [first, stop];
    while (high - low > 1) {
      const middle = low + Math.floor((high - low) / 2);
      if (x(middle) < at) low = middle;
      else high = middle;
    }
    return high;
  };
  return { x, sectorAt };
}
