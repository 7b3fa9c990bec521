// Costs and fragmentation as bars, with the table of all figures behind them.
import { html, nothing } from "lit";
import type { MethodName, Report, Solution } from "../../../generated/files.js";
import { stackedBars } from "../../ui/bars.js";
import { count, decimal, percent } from "../../ui/format.js";
import { type Content, group, hint, more } from "../../ui/parts.js";
import type { LegendItem } from "../../ui/picture.js";
import { costTable } from "./cost-table.js";
import { titleOf } from "./names.js";

interface Measure {
  title: string;
  meaning: string;
  parts: readonly LegendItem[];
  amounts(report: Report): number[];
  caption(report: Report): string;
  format(amount: number): string;
}

const STEPS: Measure = {
  title: "Cost, in steps",
  meaning:
    "Shorter is cheaper. Each operation is one step, and so is each hop, each pointer changed and each block moved.",
  parts: [
    { label: "Operations", hue: "slate" },
    { label: "Hops", hue: "blue" },
    { label: "Pointers changed", hue: "mint" },
    { label: "Blocks moved", hue: "orange" },
  ],
  amounts: ({ total }) => [total.done, total.hops, total.pointers, total.blocks_moved],
  caption: ({ total }) => count(total.cost),
  format: count,
};

/** A share, on a bar whose whole length is 100%. */
const share = (
  title: string,
  meaning: string,
  [part, rest]: [string, string],
  of: (report: Report) => number,
): Measure => ({
  title,
  meaning,
  parts: [
    { label: part, hue: "red" },
    { label: rest, hue: "empty" },
  ],
  amounts: (report) => [of(report), 1 - of(report)],
  caption: (report) => percent(of(report)),
  format: percent,
});

const FRAGMENTATION: Measure[] = [
  share(
    "Scattered free space, at the end",
    "External fragmentation: free blocks outside the largest hole.",
    ["In smaller holes", "In the largest hole"],
    (report) => report.external_fragmentation,
  ),
  share(
    "Waste inside blocks, at the end",
    "Internal fragmentation: the unused end of each file’s last block.",
    ["Unused", "Used"],
    (report) => report.internal_fragmentation,
  ),
  {
    title: "Pieces per file, at the end",
    meaning: "How many separate runs of blocks a file lies in, on average.",
    parts: [{ label: "Pieces", hue: "purple" }],
    amounts: (report) => [report.pieces_per_file ?? 0],
    caption: (report) => decimal(report.pieces_per_file ?? 0),
    format: decimal,
  },
];

const REJECTIONS: Measure = {
  title: "Operations rejected",
  meaning: "A rejected operation costs nothing, so read the costs with these in mind.",
  parts: [
    { label: "Too few free blocks", hue: "red" },
    { label: "No hole long enough", hue: "yellow", texture: "hatch" },
    { label: "No such file", hue: "slate" },
    { label: "Past the file’s end", hue: "sky", texture: "dots" },
  ],
  amounts: ({ total }) => [total.no_space, total.no_hole, total.no_file, total.out_of_range],
  caption: ({ total }) => count(total.rejected),
  format: count,
};

export function costs({ methods }: Solution, chosen: readonly MethodName[]): Content {
  const bars = ({ title, meaning, parts, amounts, caption, format }: Measure) => {
    const bar = (method: MethodName) => ({
      name: titleOf(method),
      amounts: amounts(methods[method]),
      caption: caption(methods[method]),
    });
    return group(title, [
      hint(meaning),
      stackedBars({ label: title, noun: "methods", parts, bars: chosen.map(bar), format, slim: parts !== STEPS.parts }),
    ]);
  };
  const anyRejected = chosen.some((method) => methods[method].total.rejected > 0);
  return [
    bars(STEPS),
    html`<div class="measures">${FRAGMENTATION.map(bars)}${anyRejected ? bars(REJECTIONS) : nothing}</div>`,
    more("All figures, as a table", costTable(methods, chosen)),
  ];
}
