// A small disk, block by block, and the FAT's entries in the same layout.
import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Detail, Excerpt, Picture, Span } from "../../../generated/files.js";
import { range } from "../../ui/pages.js";
import { type Box, block } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { arrowsAlong, bottomOf, cellAt, type Grid, gridFor } from "./grid.js";
import { type MapOptions, paintOf } from "./map.js";
import { moveAmongChoices, type Picking } from "./quiz-round.js";
import type { Section } from "./sections.js";

/** The most blocks of a disk that Rust describes block by block. */
export const SMALL_DISK = 128;

export type SmallDisk = Picture & { detail: Detail };

export interface BlockOptions extends MapOptions {
  /** Makes each block something to pick. `answer` is marked once it is revealed. */
  picking?: Picking & { answer: readonly number[] };
}

export const blocksOf = ({ first }: Excerpt): number[] =>
  first.flatMap(({ start, length }) => range(start, start + length));

export const ownersOf = ({ spans }: Picture): Span[] => spans.flatMap((span) => Array<Span>(span.cells).fill(span));

/** For each block of a chain, the next one or `end`. */
function pointersOf({ directory }: Picture): Map<number, string> {
  const chains = directory.map(({ data }) => blocksOf(data));
  return new Map(chains.flatMap((chain) => chain.map((block, i) => [block, String(chain[i + 1] ?? "end")] as const)));
}

const outline = ({ x, y, width, height }: Box, look: string): SVGTemplateResult =>
  svg`<rect class=${look} x=${x} y=${y} width=${width} height=${height}></rect>`;

/** The cell's number in its corner, and what it holds in the middle. */
function labels({ x, y, width }: Box, number: number, content: string, look: string): SVGTemplateResult {
  const size = content.length * 7 > width ? "map-small" : "";
  return svg`<text class="${look} map-small" x=${x + 2} y=${y + 10}>${number}</text>
    <text class="${look} ${size}" text-anchor="middle" x=${x + width / 2} y=${y + 26}>${content}</text>`;
}

/** The chain of the file in focus. The part that the operation followed stands out. */
function chainArrows(grid: Grid, { directory, focus, detail }: SmallDisk): Content {
  const entry = directory.find(({ file }) => file === focus);
  const chain = entry ? blocksOf(entry.data) : [];
  const arrows = arrowsAlong(grid, chain);
  const hops = chain[0] === detail.path[0] ? Math.max(0, detail.path.length - 1) : 0;
  return svg`<path class="arrows" d=${arrows.slice(hops).join("")}></path>
    <path class="arrows is-followed" d=${arrows.slice(0, hops).join("")}></path>`;
}

function pickable(box: Box, number: number, name: string, picking: NonNullable<BlockOptions["picking"]>): Content {
  const isPicked = picking.picked.includes(number);
  const isWrong = picking.revealed && !picking.answer.includes(number);
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    picking.toggle(number);
  };
  const [x, y] = [box.x + box.width - 6, box.y + 6];
  const mark = svg`<circle class=${isWrong ? "pick-mark is-wrong" : "pick-mark"} cx=${x} cy=${y} r="7"></circle>
    <path class="pick-sign" d="M${x} ${y}${isWrong ? "m-3 -3l6 6m0 -6l-6 6" : "m-3.5 0l2.5 3 4.5 -6"}"></path>`;
  return svg`<rect class="pick" data-choice role="checkbox" tabindex=${number === 0 ? 0 : -1} aria-checked=${isPicked}
    aria-disabled=${picking.revealed} aria-label="Block ${number}, ${name}" x=${box.x} y=${box.y} width=${box.width}
    height=${box.height} @click=${() => picking.toggle(number)} @keydown=${onKey}></rect>${isPicked ? mark : nothing}`;
}

export function diskBlocks(disk: SmallDisk, width: number, top: number, options: BlockOptions): Section {
  const { selected, select, picking } = options;
  const { gained, freed, found } = disk.detail;
  const pointers = disk.method === "linked" ? pointersOf(disk) : undefined;
  const grid = gridFor(disk.blocks, width, top, Boolean(pointers));
  const touched = picking?.revealed ? picking.answer : [...gained, found];

  const cells = ownersOf(disk).map((owner, number) => {
    const { role, file } = owner;
    const box = cellAt(grid, number);
    const isDimmed = selected !== undefined && file !== selected;
    const pointer = pointers?.get(number)?.replace(/^\d/, "→$&");
    const content = pointer ?? { free: "", data: `f${file}`, index: `i${file}`, table: "FAT", occupied: "used" }[role];
    const name = {
      free: "free",
      data: `file ${file}`,
      index: `index of file ${file}`,
      table: "the FAT",
      occupied: "in use",
    }[role];
    const look = freed.includes(number) ? "touched is-freed" : touched.includes(number) && "touched";
    const onClick = () => select?.(file === selected ? undefined : (file ?? undefined));
    return svg`<g class="cell" @click=${onClick}><g class=${isDimmed ? "map-dimmed" : ""}>${block(box, paintOf(owner))}</g>
      ${labels(box, number, content, role === "free" || isDimmed ? "" : "on-fill")}
      ${look ? outline(box, look) : nothing}${picking ? pickable(box, number, name, picking) : nothing}</g>`;
  });
  const onKey = (event: KeyboardEvent) => moveAmongChoices(event, grid.columns);
  return {
    bottom: bottomOf(grid, disk.blocks),
    body: svg`<g class=${select ? "disk map" : "disk"} @keydown=${onKey}>${cells}${pointers ? chainArrows(grid, disk) : nothing}</g>`,
  };
}

/** One entry for each data block, in the place that the block has on the disk. */
export function fatEntries(disk: SmallDisk, width: number, top: number): Section {
  const owners = ownersOf(disk).filter(({ role }) => role !== "table");
  const pointers = pointersOf(disk);
  const grid = gridFor(disk.blocks, width, top, true);
  const cells = owners.map((owner, number) => {
    const box = cellAt(grid, number);
    const tint = svg`<g class="fat-tint">${block(box, paintOf(owner))}</g>`;
    return svg`<g class="cell">${owner.role === "free" ? nothing : tint}
      ${outline(box, disk.detail.path.includes(number) ? "slot is-followed" : "slot")}
      ${labels(box, number, pointers.get(number) ?? "", "")}</g>`;
  });
  return { bottom: bottomOf(grid, owners.length), body: svg`<g class="fat">${cells}${chainArrows(grid, disk)}</g>` };
}
