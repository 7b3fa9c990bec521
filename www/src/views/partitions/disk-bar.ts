// The whole disk as one bar. Every partition gets a least width, so that 1 MiB shows beside 4 TB.
import { nothing, svg } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { block, type Hue, hueOf, type Paint } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, picture, textWidth } from "../../ui/picture.js";
import { isMisaligned, type SolvedTable, selectedIn, type TableScene, titleOf } from "./scene.js";

const [TOP, HEIGHT, STRIP, LEAST_WIDTH] = [2, 56, 12, 24];
const MOST_IN_LEGEND = 8;

/** A partition, or else a gap. */
interface Segment {
  start: number;
  size: number;
  inExtended: boolean;
  partition?: Partition;
}

type Placed = Segment & { x: number; width: number };

export const hueFor = ({ number }: Partition): Hue => hueOf(number - 1);

function segmentsOf({ result }: SolvedTable): Segment[] {
  const partitions = result.partitions
    .filter(({ role }) => role !== "extended")
    .map((p) => ({ start: p.start, size: p.size_bytes, inExtended: p.role === "logical", partition: p }));
  const gaps = result.gaps
    .filter(({ usable }) => usable)
    .map((gap) => ({ start: gap.start, size: gap.size_bytes, inExtended: gap.in_extended }));
  return [...partitions, ...gaps].sort((a, b) => a.start - b.start);
}

function laidOut(segments: Segment[], width: number): Placed[] {
  const least = Math.min(LEAST_WIDTH, (0.7 * width) / segments.length);
  const perByte = (width - least * segments.length) / segments.reduce((sum, { size }) => sum + size, 0);
  let x = 1;
  return segments.map((segment) => {
    const placed = { ...segment, x, width: least + segment.size * perByte };
    x += placed.width;
    return placed;
  });
}

/** The name over the size where they fit, or else the number alone. */
function label({ x, width, size, partition }: Placed): Content {
  const [look, sizeText] = [partition ? "on-fill" : "muted", binaryBytes(size)];
  if (width > textWidth(sizeText) + 14) {
    const title = partition ? `${partition.number} ${titleOf(partition)}` : "Free";
    return svg`<text class=${look} x=${x + 8} y=${TOP + 22}>${clipped(title, Math.floor((width - 14) / textWidth("n")))}</text>
      <text class=${look} x=${x + 8} y=${TOP + 39}>${sizeText}</text>`;
  }
  return partition && width > textWidth(String(partition.number)) + 4
    ? svg`<text class="on-fill" text-anchor="middle" x=${x + width / 2 - 1} y=${TOP + 22}>${partition.number}</text>`
    : nothing;
}

function extendedBracket(placed: Placed[], { number }: Partition): Content {
  const inside = placed.filter(({ inExtended }) => inExtended);
  const [first, last] = [inside[0], inside.at(-1)];
  if (!first || !last) return nothing;
  const [right, y] = [last.x + last.width - 2, TOP + HEIGHT + 4];
  const text = `${number} Extended`;
  return svg`<path class="axis" d="M${first.x} ${y}v5H${right}v-5"></path>
    <text class="muted" x=${Math.min(first.x, Math.max(0, right - textWidth(text)))} y=${y + 19}>${text}</text>`;
}

export function diskBar(scene: TableScene, solved: SolvedTable): Content {
  const { partitions, overlaps } = solved.result;
  const [segments, selected] = [segmentsOf(solved), selectedIn(scene, solved)];
  const extended = partitions.find(({ role }) => role === "extended");
  const overlapping = new Set(overlaps.flatMap(({ first, second }) => [first, second]));
  const textureOf = (partition: Partition): Paint["texture"] =>
    overlapping.has(partition.number) ? "dots" : isMisaligned(partition) ? "hatch" : undefined;

  const segment = (placed: Placed) => {
    const { partition, size } = placed;
    const box = { x: placed.x, y: TOP, width: placed.width - Math.min(2, placed.width / 4), height: HEIGHT };
    if (!partition) return svg`${block(box, { hue: "empty" }, `Free: ${binaryBytes(size)}`)}${label(placed)}`;
    const paint = { hue: hueFor(partition) };
    // The texture keeps to a strip, so that the text above it stays legible.
    const texture = textureOf(partition);
    const strip = texture && block({ ...box, y: TOP + HEIGHT - STRIP, height: STRIP }, { ...paint, texture });
    return svg`<g class="disk-partition" @click=${() => scene.setState({ selected: partition.number })}>
      ${block(box, paint, `${partition.number} ${titleOf(partition)}: ${binaryBytes(size)}`)}${strip}${label(placed)}
      ${partition === selected ? svg`<rect class="outline is-marked" x=${box.x} y=${TOP} width=${box.width} height=${HEIGHT}></rect>` : nothing}</g>`;
  };

  const named = partitions.filter((partition) => partition !== extended && titleOf(partition));
  const legend: LegendItem[] = (named.length > MOST_IN_LEGEND ? [] : named).map((partition) => ({
    label: `${partition.number} ${clipped(titleOf(partition), 20)}`,
    hue: hueFor(partition),
  }));
  if (partitions.some((p) => textureOf(p) === "hatch"))
    legend.push({ label: "Misaligned", hue: "slate", texture: "hatch" });
  if (overlapping.size > 0) legend.push({ label: "Overlapping", hue: "slate", texture: "dots" });

  return picture({
    label: "The whole disk, with small partitions drawn wider than to scale",
    legend,
    draw: (width) => {
      const placed = laidOut(segments, width);
      return {
        height: TOP + HEIGHT + (extended ? 24 : 0),
        body: [placed.map(segment), extended && extendedBracket(placed, extended)],
      };
    },
  });
}
