// The whole disk as a bar, or as two if the plan changes what is there: now, and afterwards.
import { nothing, svg } from "lit";
import type { Gap, Partition } from "../../../generated/partitions.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { type Box, block, type Hue, hueOf, type Paint } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, picture, textWidth } from "../../ui/picture.js";
import { endKnob } from "./end-knob.js";
import { type DiskScale, diskScale, type Stretch } from "./scale.js";
import { isMisaligned, type SolvedTable, selectedIn, type TableScene, titleOf } from "./scene.js";

const [HEIGHT, STRIP, CAPTION, BRACKET] = [56, 12, 20, 26];
const MOST_IN_LEGEND = 8;
/** A narrower partition gets its knob only while it is selected, or the knobs would cover each other. */
const KNOB_ROOM = 44;

export const hueFor = ({ number }: Partition): Hue => hueOf(number - 1);

const holdsData = ({ role }: Partition): boolean => role !== "extended";
const isShown = (gap: Gap): boolean => gap.usable || gap.left_alone;

function boxOf({ start, end }: Stretch, scale: DiskScale, y: number): Box {
  const x = scale.x(start);
  const width = scale.x(end + 1) - x;
  return { x, y, width: width - Math.min(2, width / 4), height: HEIGHT };
}

/** The title over the size. A title that does not fit gives way to its short form, and the legend has it whole. */
function label({ x, y, width }: Box, look: string, title: string, bytes: number, short = ""): Content {
  const size = binaryBytes(bytes);
  if (width > textWidth(size) + 12) {
    return svg`<text class=${look} x=${x + 8} y=${y + 22}>${width > textWidth(title) + 12 ? title : short}</text>
      <text class=${look} x=${x + 8} y=${y + 39}>${size}</text>`;
  }
  return short && width > textWidth(short) + 2
    ? svg`<text class=${look} text-anchor="middle" x=${x + width / 2} y=${y + 22}>${short}</text>`
    : nothing;
}

function partitionBlock(partition: Partition, box: Box, texture: Paint["texture"]): Content {
  const [hue, title] = [hueFor(partition), `${partition.number} ${titleOf(partition)}`];
  // The texture keeps to a strip, so that the text above it stays legible.
  const strip = texture && block({ ...box, y: box.y + HEIGHT - STRIP, height: STRIP }, { hue, texture });
  return svg`${block(box, { hue }, `${title}: ${binaryBytes(partition.size_bytes)}`)}${strip}
    ${label(box, "on-fill", title, partition.size_bytes, String(partition.number))}`;
}

function gapBlock(gap: Gap, box: Box): Content {
  const title = gap.left_alone ? "Left alone" : "Free";
  return svg`${block(box, { hue: "empty" }, `${title}: ${binaryBytes(gap.size_bytes)}`)}${label(box, "muted", title, gap.size_bytes)}`;
}

function extendedBracket(partitions: Partition[], scale: DiskScale, top: number): Content {
  const extended = partitions.find((partition) => !holdsData(partition));
  if (!extended) return nothing;
  const { x, width } = boxOf(extended, scale, top);
  const [y, text] = [top + HEIGHT + 6, `${extended.number} Extended`];
  return svg`<path class="axis" d="M${x} ${y}v5h${width}v-5"></path>
    <text class="muted" x=${Math.min(x, Math.max(0, x + width - textWidth(text)))} y=${y + 18}>${text}</text>`;
}

const heightOf = (partitions: Partition[]): number => HEIGHT + (partitions.every(holdsData) ? 8 : BRACKET);
const caption = (text: string, top: number): Content => svg`<text class="muted" x="1" y=${top - 6}>${text}</text>`;

function endOfDisk(x: number, top: number): Content {
  const text = "The disk ends here";
  return svg`<path class="ruler-mark" stroke-dasharray="4 3" d="M${x} ${top - 16}v${HEIGHT + 20}"></path>
    <text x=${x > textWidth(text) + 90 ? x - 6 - textWidth(text) : x + 6} y=${top - 6}>${text}</text>`;
}

export function diskBar(scene: TableScene, solved: SolvedTable): Content {
  const { partitions, overlaps, changed, excess_bytes: excess, last_usable: last } = solved.result;
  const before = changed.length > 0 ? solved.result.before : [];
  const [shown, gaps] = [partitions.filter(holdsData), solved.result.gaps.filter(isShown)];
  const selected = selectedIn(scene, solved);
  const overlapping = new Set(overlaps.flatMap(({ first, second }) => [first, second]));
  const textureOf = (partition: Partition): Paint["texture"] =>
    overlapping.has(partition.number) ? "dots" : isMisaligned(partition) ? "hatch" : undefined;
  const resizable = scene.mode === "picture" ? [] : shown.filter(({ existing }) => existing !== null);

  const named = shown.filter(titleOf);
  const legend: LegendItem[] = (named.length > MOST_IN_LEGEND ? [] : named).map((partition) => ({
    label: `${partition.number} ${clipped(titleOf(partition), 20)}`,
    hue: hueFor(partition),
  }));
  if (shown.some((p) => textureOf(p) === "hatch")) legend.push({ label: "Misaligned", hue: "slate", texture: "hatch" });
  if (overlapping.size > 0) legend.push({ label: "Overlapping", hue: "slate", texture: "dots" });

  const draw = (width: number) => {
    const stretches = [...shown, ...gaps, ...before.filter(holdsData)];
    if (stretches.length === 0) return { height: 0, body: nothing };
    const scale = diskScale(stretches, 1, width - (resizable.length > 0 ? 10 : 0));
    const top = before.length > 0 ? 2 * CAPTION + heightOf(before) : excess > 0 ? CAPTION : 2;
    const now = [
      caption("Now", CAPTION),
      gaps.map((gap) => block(boxOf(gap, scale, CAPTION), { hue: "empty" })),
      shown.filter((p) => p.end <= last).map((p) => block(boxOf(p, scale, CAPTION), { hue: "empty" })),
      before.filter(holdsData).map((p) => partitionBlock(p, boxOf(p, scale, CAPTION), undefined)),
      extendedBracket(before, scale, CAPTION),
      caption("Afterwards", top),
    ];
    const selectable = (partition: Partition) => {
      const box = boxOf(partition, scale, top);
      const outline = svg`<rect class="outline is-marked" x=${box.x} y=${top} width=${box.width} height=${HEIGHT}></rect>`;
      return svg`<g class="disk-partition" @click=${() => scene.setState({ selected: partition.number })}>
        ${partitionBlock(partition, box, textureOf(partition))}${partition === selected ? outline : nothing}</g>`;
    };
    const knob = (partition: Partition) =>
      partition === selected || boxOf(partition, scale, top).width >= KNOB_ROOM
        ? endKnob(scene, solved, partition, scale, { top, height: HEIGHT })
        : nothing;
    const body = [
      before.length > 0 ? now : nothing,
      gaps.map((gap) => gapBlock(gap, boxOf(gap, scale, top))),
      shown.map(selectable),
      extendedBracket(partitions, scale, top),
      excess > 0 ? endOfDisk(scale.x(last + 1), top) : nothing,
      resizable.map(knob),
    ];
    return { height: top + heightOf(partitions), body };
  };
  const what = before.length > 0 ? "The disk now and afterwards" : "The whole disk";
  const title = `${what}, with small partitions drawn wider than to scale`;
  return picture({ label: title, legend, interactive: resizable.length > 0, draw });
}
