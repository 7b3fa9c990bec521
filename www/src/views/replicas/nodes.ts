// The main picture: each node today and afterwards, by zone, against its fair share of the load.
import { svg } from "lit";
import type { DiskUse } from "../../../generated/replicas.js";
import { columnOf } from "../../api/unpack.js";
import { clipped, counted } from "../../ui/format.js";
import { paged, range } from "../../ui/pages.js";
import { type Box, block, blocks, hueOf, type Paint } from "../../ui/palette.js";
import { type Content, group } from "../../ui/parts.js";
import { type LegendItem, picture, type Steady, textWidth } from "../../ui/picture.js";
import { HEADROOM } from "../../ui/stops.js";
import { demandBars, MOST_HANDLES, trackEnd } from "../placement/demands.js";
import { halves } from "../placement/halves.js";
import { colorName, firstWhere, rowAt } from "../placement/names.js";
import { loadText, nodeName, type ReplicasScene, type Spread } from "./scene.js";

const LABEL = "The load on each node, against its fair share";
const NODES_PER_PAGE = 9;
/** A node of more copies than this is drawn as one bar. */
const MOST_BLOCKS = 24;
const TODAY: Paint = { hue: "slate", texture: "hatch" };
const AFTER: Paint = { hue: "blue" };
const FIXED: Paint = { hue: "slate" };
const FAIR_SHARE: LegendItem = { label: "Fair share", hue: "slate", dashes: "3 3" };
/** Heights in pixels. */
const [LINE, THIN, THICK, GAP, SKYLINE] = [17, 7, 18, 9, 56];

interface Node extends Omit<DiskUse, "zone"> {
  index: number;
  /** Empty if the cluster has no zones. */
  zone: string;
  /** What follows its name: its tier, and why it takes no copies. */
  remarks: string[];
  hasShare: boolean;
}

/** The nodes of each zone together, in the order of the list. */
function byZone({ instance, result }: Spread): Node[] {
  const zones = new Map<number, Node[]>();
  const unnamed = instance.disks.some(({ zone }) => zone) ? "No zone" : "";
  const rowOf = (node: number) => rowAt(instance.disks, node, "Node").row;
  result.disks.forEach((use, index) => {
    const { tier, drain, down, closed } = rowOf(index) ?? {};
    const name = rowOf(use.zone)?.zone?.trim();
    const remarks = [tier, down && "down", drain && "drained", closed && "closed"].flatMap((it) => it || []);
    const node = { ...use, index, zone: name ? `Zone ${name}` : unnamed, remarks, hasShare: !drain && !down };
    zones.set(use.zone, [...(zones.get(use.zone) ?? []), node]);
  });
  return [...zones.values()].flat();
}

const highest = (nodes: Node[]): number =>
  Math.max(1, ...nodes.flatMap(({ before, after }) => [before.of_fair_share, after.of_fair_share]));

const fairLine = (path: string): Content => svg`<path class="fair-share" stroke-dasharray="3 3" d=${path}></path>`;

/** The copies on a node, side by side in `box`, after what it holds that is not listed. */
function copies(solved: Spread, { index, after }: Node, box: Box): Content {
  const { instance, result } = solved;
  const [nodes, items] = [columnOf(result, "assignments", "disk"), columnOf(result, "assignments", "color")];
  const firstOn = (node: number) => firstWhere(nodes.length, (copy) => (nodes[copy] ?? 0) >= node);
  const held = Array.from(items.subarray(firstOn(index), firstOn(index + 1)));
  const loads = columnOf(result, "colors", "load");
  const fixed = held.reduce((left, item) => left - (loads[item] ?? 0), after.load);
  const fixedBox = { ...box, width: (box.width * fixed) / (after.load || 1) };
  let x = box.x + fixedBox.width;
  const listed = held.map((item) => {
    const load = loads[item] ?? 0;
    const [name, own] = [colorName(instance, item), { ...box, x, width: (box.width * load) / (after.load || 1) }];
    x += own.width;
    const fits = textWidth(name) + 8 < own.width;
    return svg`<g class="color-shapes">${block(own, { hue: hueOf(item) }, `${name}: ${loadText(solved, load)}`)}
      ${fits ? svg`<text class="on-fill" x=${own.x + 4} y=${box.y + 13}>${name}</text>` : ""}</g>`;
  });
  return [fixed > 0 ? block(fixedBox, FIXED, `Not listed: ${loadText(solved, fixed)}`) : "", listed];
}

function rows(solved: Spread, nodes: Node[], scale: number, isItemised: boolean, width: number) {
  const { possible, layout_peak } = solved.result;
  const [hasToday, pixels] = [layout_peak != null, (width - 2) / scale];
  let y = 0;
  const body = nodes.map((node, i) => {
    const { before, after, zone } = node;
    const startsZone = zone !== "" && zone !== nodes[i - 1]?.zone;
    const heading = startsZone ? svg`<text class="strong" y=${y + 14}>${clipped(zone, 40)}</text>` : "";
    const top = y + (startsZone ? LINE + 4 : 0);
    const name = [nodeName(solved, node.index), ...node.remarks].join(", ");
    const figures = [hasToday && before, possible && after]
      .flatMap((it) => (it ? loadText(solved, it.load) : []))
      .join(" → ");
    // A long name takes a line of its own.
    const lines = textWidth(`${name}  ${figures}`) > width ? 2 : 1;
    const bars = top + lines * LINE;
    // A drag holds the scale, and may take a node beyond it.
    const lengthOf = ({ of_fair_share }: Node["after"]) => Math.min(scale, of_fair_share) * pixels;
    const today = { x: 0, y: bars, width: lengthOf(before), height: THIN };
    const placed = { x: 0, y: bars + (hasToday ? THIN + 2 : 0), width: lengthOf(after), height: THICK };
    const bottom = possible ? placed.y + THICK : bars + THIN;
    y = bottom + GAP;
    return svg`${heading}<text y=${top + 12}>${clipped(name, Math.floor(width / textWidth("n")))}</text>
      <text class="muted" text-anchor="end" x=${width} y=${bars - 5}>${figures}</text>
      ${hasToday ? block(today, TODAY, `${name} today`) : ""}
      ${isItemised ? copies(solved, node, placed) : block(placed, AFTER, `${name} afterwards`)}
      ${node.hasShare ? fairLine(`M${pixels} ${bars - 2}V${bottom + 2}`) : ""}`;
  });
  return { height: y - GAP + 2, body };
}

/** Every node as a thin column, with a gap between zones. */
function skyline(nodes: Node[], when: Time, scale: number): Content {
  const draw = (width: number) => {
    const starts = range(0, nodes.length).filter((i) => nodes[i]?.zone !== nodes[i - 1]?.zone);
    const gap = Math.min(8, width / 4 / starts.length);
    const pitch = (width - gap * (starts.length - 1)) / nodes.length;
    const left = (i: number) => i * pitch + gap * (firstWhere(starts.length, (zone) => (starts[zone] ?? 0) > i) - 1);
    const boxes = nodes.map((node, i) => {
      const height = (node[when].of_fair_share / scale) * SKYLINE;
      return { x: left(i), y: SKYLINE - height, width: pitch > 3 ? pitch - 1 : pitch, height };
    });
    const names = starts.map((start, i) => {
      const [zone, room] = [nodes[start]?.zone ?? "", ((starts[i + 1] ?? nodes.length) - start) * pitch];
      return textWidth(zone) < room ? svg`<text class="muted" x=${left(start)} y=${SKYLINE + 14}>${zone}</text>` : "";
    });
    const body = [
      blocks(boxes, when === "before" ? TODAY : AFTER),
      fairLine(`M0 ${SKYLINE - SKYLINE / scale}H${width}`),
      names,
    ];
    return { height: SKYLINE + (starts.length > 1 ? 18 : 0), body };
  };
  const title = `All ${counted(nodes.length, "node")} ${when === "before" ? "today" : "afterwards"}`;
  return group(title, picture({ label: `${title}: the load on each`, draw }));
}

type Time = "before" | "after";

const timesOf = ({ result: { possible, layout_peak } }: Spread): Time[] => [
  ...(layout_peak == null ? [] : ["before" as const]),
  ...(possible ? ["after" as const] : []),
];

const areItemised = (nodes: Node[]): boolean => nodes.every(({ after }) => after.copies <= MOST_BLOCKS);

function legendOf(solved: Spread, isItemised: boolean): LegendItem[] {
  const { instance, result } = solved;
  const after = { ...AFTER, label: isItemised ? "A block for each copy" : "Afterwards" };
  const hasFixed = result.possible && isItemised && instance.disks.some(({ fixed }) => fixed?.copies || fixed?.size);
  return [
    ...timesOf(solved).map((when) => (when === "before" ? { ...TODAY, label: "Today" } : after)),
    ...(hasFixed ? [{ ...FIXED, label: "Not listed" }] : []),
    FAIR_SHARE,
  ];
}

export function nodesPicture(solved: Spread): Content {
  const times = timesOf(solved);
  if (times.length === 0 || solved.instance.colors.length === 0) return "";
  const nodes = byZone(solved);
  const [scale, isItemised] = [highest(nodes), areItemised(nodes)];
  const draw = (from: number, to: number) =>
    picture({
      label: LABEL,
      legend: legendOf(solved, isItemised),
      draw: (width) => rows(solved, nodes.slice(from, to), scale, isItemised, width),
    });
  return [
    nodes.length > NODES_PER_PAGE ? times.map((when) => skyline(nodes, when, scale)) : "",
    paged({ total: nodes.length, size: NODES_PER_PAGE, label: "nodes in the picture", draw }),
  ];
}

/** Only where the picture shows demands, and they are not a real cluster's. */
export const hasHandles = ({ mode }: ReplicasScene, solved: Spread): boolean => {
  const { system, guessed, balance = "load", colors } = solved.instance;
  const isSmall = colors.length > 0 && colors.length <= MOST_HANDLES && solved.result.disks.length <= NODES_PER_PAGE;
  return mode !== "picture" && isSmall && balance === "load" && !system && !guessed && timesOf(solved).length > 0;
};

/** The nodes beside the items' demands, which can be dragged. */
export function withDemands(scene: ReplicasScene, solved: Spread): Content {
  const { instance } = solved;
  const nodes = byZone(solved);
  const isItemised = areItemised(nodes);
  const draw = (width: number, steady: Steady) => {
    const { most, scale } = steady({
      most: trackEnd(
        instance.colors.map(({ demand }) => demand),
        true,
      ),
      scale: highest(nodes) * HEADROOM,
    });
    return halves(
      width,
      { title: "Load on each copy of an item", draw: (width) => demandBars({ instance, most, scene }, width) },
      { title: "Load on each node", draw: (width) => rows(solved, nodes, scale, isItemised, width) },
    );
  };
  return picture({ label: LABEL, legend: legendOf(solved, isItemised), interactive: true, draw });
}
