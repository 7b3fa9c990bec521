// A column for each disk, as high as its load limit, and one for the clients left unserved.
import { svg } from "lit";
import type { Board, DiskUse, Shortfall } from "../../../generated/placement.js";
import type { Instance } from "../../api/types.js";
import { clipped, count, counted } from "../../ui/format.js";
import { range } from "../../ui/pages.js";
import { type Box, block, hueOf, type Paint } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { type LegendItem, textWidth } from "../../ui/picture.js";
import type { Drawing } from "./halves.js";
import { litShapes } from "./light.js";
import { colorName, diskAt, short } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

/** A column draws this many colors, and the rest as one block. */
export const MOST_BLOCKS = 30;
const IDLE: Paint = { hue: "empty" };
const STUCK: Paint = { hue: "empty", texture: "dots" };
const OTHERS: Paint = { hue: "slate", texture: "dots" };
const LIMITS = { load: "at its limit", storage: "slots full" };
const [GAP, ABOVE, BELOW] = [10, 20, 66];
/** The room for one column, unless a disk's name needs more. */
const [NARROWEST, WIDEST] = [62, 150];

/** A color and its clients in one column. */
type Share = Shortfall;

export interface Columns {
  instance: Instance<"placement">;
  /** The numbers of the disks to draw. */
  disks: number[];
  uses: readonly DiskUse[];
  sharesOn(disk: number): Share[];
  /** The clients at the top of the picture. */
  scale: number;
  /** Adds a column for the clients that this result leaves unserved. */
  result?: Placed["result"];
  /** Wraps a disk's column. `box` reaches up to `scale`, and `around` holds its labels too. */
  wrap?(disk: number, column: Content, box: Box, around: Box): Content;
  /** How far the figure on top of each column is lifted, to make room for a knob. */
  lift?: number;
}

/** All the disks of a board, on the scale of the highest load limit. */
export const columnsOf = (instance: Instance<"placement">, { disks, copies }: Board): Columns => ({
  instance,
  disks: range(0, disks.length),
  uses: disks,
  sharesOn: (disk) => copies.filter((copy) => copy.disk === disk).sort((a, b) => b.clients - a.clients),
  scale: Math.max(1, ...disks.map((_, disk) => diskAt(instance, disk).load)),
});

const letters = (width: number): number => Math.floor(width / textWidth("n"));

/** A block's name and amount, on one line or two. Where both do not fit, the whole name, or else the amount. */
function labels(name: string, amount: string, { x, y, width, height }: Box): Content {
  if (height < 14) return "";
  const text = (anchor: string, dx: number, dy: number, words: string) =>
    svg`<text class="on-fill" text-anchor=${anchor} x=${x + dx} y=${y + height / 2 + dy}>${words}</text>`;
  if (name.length + amount.length <= letters(width - 22))
    return [text("start", 5, 4, name), text("end", width - 5, 4, amount)];
  if (name.length > letters(width - 2)) return text("middle", width / 2, 4, amount);
  if (height < 30) return text("middle", width / 2, 4, name);
  return [text("middle", width / 2, -3, name), text("middle", width / 2, 11, amount)];
}

/** Colors stacked from the bottom of `box`, which stands for `total` clients. */
function stack(scene: PlacementScene, { instance }: Columns, shares: Share[], total: number, box: Box): Content {
  let y = box.y + box.height;
  const blocks = shares.map(({ color, clients }) => {
    const height = (clients / total) * box.height;
    y -= height;
    const name = colorName(instance, color);
    const text = labels(name, short(clients), { ...box, y, height });
    const shape = block({ ...box, y, height }, { hue: hueOf(color) }, `${name}: ${counted(clients, "client")}`);
    return litShapes(scene, color, [shape, text]);
  });
  return [blocks, y - box.y > 0.01 ? block({ ...box, height: y - box.y }, OTHERS, "Smaller items") : ""];
}

/** One square for each slot, or a bar where they would be too small. */
function slots(scene: PlacementScene, shares: Share[], held: number, storage: number, box: Box): Content {
  if (storage > MOST_BLOCKS || box.width / storage < 4) {
    return [block(box, IDLE), block({ ...box, width: (box.width * held) / storage }, { hue: "slate" })];
  }
  const pitch = Math.min(14, box.width / storage);
  return range(0, storage).map((slot) => {
    const square = { ...box, x: box.x + (box.width - pitch * storage) / 2 + slot * pitch, width: pitch - 1 };
    const share = shares[slot];
    return share ? litShapes(scene, share.color, block(square, { hue: hueOf(share.color) })) : block(square, IDLE);
  });
}

const centred = (box: Box, y: number, text: string, look = ""): Content =>
  svg`<text class=${look} text-anchor="middle" x=${box.x + box.width / 2} y=${y}>${text}</text>`;

/** The part of `box` that `clients` take, if all of it stands for `scale`. */
function upTo(box: Box, clients: number, scale: number): Box {
  const height = Math.max(Math.min(2, clients), Math.min(1, clients / scale) * box.height);
  return { ...box, y: box.y + box.height - height, height };
}

function diskColumn(scene: PlacementScene, columns: Columns, disk: number, box: Box): Content {
  const { instance, uses, scale, lift = 0 } = columns;
  const { name, storage, load } = diskAt(instance, disk);
  const { clients = 0, colors = 0, saturated } = uses[disk] ?? {};
  const [whole, shares, floor] = [upTo(box, load, scale), columns.sharesOn(disk), box.y + box.height];
  const [used, room] = [`${short(clients)}/${short(load)}`, letters(box.width + GAP)];
  const full = upTo(box, clients, scale);
  const idle = { ...whole, height: whole.height - full.height };
  return svg`${block(idle, saturated === "storage" ? STUCK : IDLE, `${name}: ${count(clients)} of ${counted(load, "client")}`)}
    ${stack(scene, columns, shares, clients, full)}
    ${saturated === "load" ? svg`<path class="load-cap" d="M${box.x} ${whole.y}h${box.width}"></path>` : ""}
    ${centred(box, whole.y - 6 - lift, used.length > room ? short(clients) : used, "muted")}
    ${slots(scene, shares, colors, storage, { ...box, y: floor + 5, height: 11 })}
    ${centred(box, floor + 32, clipped(name, room), "strong")}
    ${centred(box, floor + 47, saturated ? LIMITS[saturated] : "", "muted")}`;
}

function unservedColumn(scene: PlacementScene, columns: Columns, box: Box): Content {
  const { result, scale } = columns;
  if (!result) return "";
  const { unserved, shortfalls } = result;
  const [shape, floor] = [upTo(box, unserved, scale), box.y + box.height];
  return svg`${stack(scene, columns, shortfalls.slice(0, MOST_BLOCKS), unserved, shape)}
    <path class="axis" stroke-dasharray="3 3" d="M${box.x} ${floor}h${box.width}M${box.x - GAP / 2} ${box.y}V${floor + 47}"></path>
    ${centred(box, shape.y - 6, short(unserved), "muted")}
    ${centred(box, floor + 32, "Unserved", "strong")}
    ${centred(box, floor + 47, unserved > scale ? "off scale" : "", "muted")}`;
}

/** A single row of columns is about `tall`, with its labels. */
export function drawColumns(scene: PlacementScene, columns: Columns, width: number, tall = 0): Drawing {
  const { instance, disks, result, wrap } = columns;
  const total = Math.max(1, disks.length + (result ? 1 : 0));
  const narrowest = Math.max(NARROWEST, ...disks.map((disk) => textWidth(diskAt(instance, disk).name) + 7));
  const rows = Math.ceil(total / Math.max(1, Math.floor((width + GAP) / narrowest)));
  const perRow = Math.ceil(total / rows);
  const pitch = Math.min(Math.max(WIDEST, narrowest), (width + GAP) / perRow);
  const height = [Math.min(264, Math.max(150, tall - ABOVE - BELOW + 14)), 130][rows - 1] ?? 110;
  const boxAt = (i: number): Box => ({
    x: (i % perRow) * pitch,
    y: ABOVE + Math.floor(i / perRow) * (ABOVE + height + BELOW),
    width: pitch - GAP,
    height,
  });
  const drawn = disks.map((disk, i) => {
    const box = boxAt(i);
    const column = diskColumn(scene, columns, disk, box);
    const around = { x: box.x - 3, y: box.y - ABOVE, width: box.width + 6, height: ABOVE + height + BELOW - 13 };
    return wrap ? wrap(disk, column, box, around) : column;
  });
  const body = [drawn, unservedColumn(scene, columns, boxAt(disks.length))];
  return { height: rows * (ABOVE + height + BELOW) - 12, body };
}

export function legendOf({ disks, uses: all, result }: Columns): LegendItem[] {
  const uses = disks.flatMap((disk) => all[disk] ?? []);
  const items: [LegendItem, boolean][] = [
    [{ ...STUCK, label: "Idle load, no slot free" }, uses.some((use) => use.saturated === "storage")],
    [{ ...IDLE, label: "Idle load" }, uses.some((use) => !use.saturated)],
    [
      { ...OTHERS, label: "Smaller items" },
      Math.max(result?.colors_short ?? 0, ...uses.map((use) => use.colors)) > MOST_BLOCKS,
    ],
  ];
  return items.filter(([, isUsed]) => isUsed).map(([item]) => item);
}
