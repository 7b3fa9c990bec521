// A picture in two halves: the items, and the disks that they go on.
import { svg } from "lit";
import type { Content } from "../../ui/parts.js";

export interface Drawing {
  height: number;
  body: Content;
}

export interface Half {
  title: string;
  /** `beside` is the height of the first half, if this one stands next to it. */
  draw(width: number, beside?: number): Drawing;
}

const [TITLE, GAP] = [22, 28];
/** In a narrower picture, the second half goes under the first. */
const NARROWEST = 480;

export function halves(width: number, first: Half, second: Half): Drawing {
  const isWide = width >= NARROWEST;
  const left = isWide ? Math.round(width * 0.42) : 0;
  const one = first.draw(isWide ? left - GAP : width);
  const other = second.draw(width - left, isWide ? one.height : undefined);
  const top = isWide ? 0 : TITLE + one.height + GAP / 2;
  const placed = ({ title }: Half, { body }: Drawing, x: number, y: number) =>
    svg`<g transform="translate(${x} ${y + TITLE})"><text class="muted" y=${12 - TITLE}>${title}</text>${body}</g>`;
  return {
    height: TITLE + Math.max(one.height, top + other.height),
    body: [placed(first, one, 0, 0), placed(second, other, left, top)],
  };
}
