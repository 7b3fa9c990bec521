// The main picture. A small instance has its demands beside its disks, and a handle on each.
import { html } from "lit";
import { clipped, count, counted, listed } from "../../ui/format.js";
import { paged, range } from "../../ui/pages.js";
import type { Box } from "../../ui/palette.js";
import { type Content, group } from "../../ui/parts.js";
import { picture, type Steady } from "../../ui/picture.js";
import { snappingKnob } from "../../ui/stops.js";
import { type Columns, drawColumns, legendOf, MOST_BLOCKS } from "./columns.js";
import { copiesOfColor, copiesOn } from "./copies.js";
import { demandBars, KNOB_RADIUS, MOST_HANDLES, snapping, trackEnd, UNSERVED } from "./demands.js";
import { halves } from "./halves.js";
import { litByKeys, litShapes } from "./light.js";
import { colorName, copiesOf, diskAt, firstDisks } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";
import { skyline } from "./skyline.js";

const DISKS_PER_PAGE = 16;
const LABEL = "The clients of each item on each disk, and those left unserved";

export const isSmall = ({ instance, result }: Placed): boolean =>
  [instance.colors, result.disks].every(({ length }) => length > 0 && length <= MOST_HANDLES);

const columnsAt = ({ instance, result }: Placed, disks: number[]): Columns => ({
  instance,
  disks,
  uses: result.disks,
  sharesOn: (disk) => copiesOn(result, disk, MOST_BLOCKS),
  scale: Math.max(1, ...disks.map((disk) => diskAt(instance, disk).load)),
});

/** The disks of one row share a load limit, so the first of them has the knob. */
function loadKnob(scene: PlacementScene, { instance }: Placed, disk: number, most: number, box: Box): Content {
  const index = firstDisks(instance.disks).lastIndexOf(disk);
  const row = instance.disks[index];
  if (!row) return "";
  const name = copiesOf(row) > 1 ? `Each ${row.name || "disk"}` : diskAt(instance, disk).name;
  const scale = box.height / most;
  const [x, y] = [box.x + box.width / 2, box.y + box.height - row.load * scale - KNOB_RADIUS];
  const value = snapping(scene, `disks[${index}].load`, `${name}’s load limit`, row.load, most);
  return snappingKnob(value, { x, y, scale, most, isUpright: true });
}

function withDemands(scene: PlacementScene, solved: Placed): Content {
  const { instance, result } = solved;
  const hasKnobs = scene.mode !== "picture";
  const columns = columnsAt(solved, range(0, result.disks.length));
  const draw = (width: number, steady: Steady) => {
    const { most, scale } = steady({
      most: trackEnd(
        instance.colors.map(({ demand }) => demand),
        hasKnobs,
      ),
      scale: trackEnd([columns.scale], hasKnobs),
    });
    const demands = {
      ...{ instance, most, shortfalls: result.shortfalls, scene: hasKnobs ? scene : undefined },
      wrap: (color: number, row: Content) => litShapes(scene, color, row),
    };
    const wrap = (disk: number, column: Content, box: Box) => [column, loadKnob(scene, solved, disk, scale, box)];
    const disks = hasKnobs ? { ...columns, scale, wrap, lift: 2 * KNOB_RADIUS } : columns;
    return halves(
      width,
      { title: "Clients who want each item", draw: (width) => demandBars(demands, width) },
      {
        title: "Clients that each disk serves",
        draw: (width, beside = 0) => drawColumns(scene, disks, width, Math.max(beside, hasKnobs ? 270 : 0)),
      },
    );
  };
  const legend = [...(result.unserved > 0 ? [UNSERVED] : []), ...legendOf(columns)];
  const drawing = picture({ label: LABEL, legend, interactive: hasKnobs, draw });
  return litByKeys(scene, range(0, instance.colors.length), drawing);
}

function inPages(scene: PlacementScene, solved: Placed): Content {
  const { instance, result } = solved;
  const draw = (from: number, to: number) => {
    const columns = { ...columnsAt(solved, range(from, to)), result };
    const shares = [...columns.disks.flatMap(columns.sharesOn), ...result.shortfalls.slice(0, MOST_BLOCKS)];
    const drawing = picture({
      label: LABEL,
      legend: legendOf(columns),
      draw: (width) => drawColumns(scene, columns, width, 300),
    });
    return litByKeys(scene, [...new Set(shares.map((share) => share.color))], drawing);
  };
  const total = result.disks.length;
  const title = `All ${counted(total, "disk")}`;
  return [
    total > DISKS_PER_PAGE ? group(title, skyline(`${title}: the load used, in order`, instance, result.disks)) : "",
    paged({ total, size: DISKS_PER_PAGE, label: "disks in the picture", draw }),
  ];
}

/** Where the lit color is, in words. */
function caption({ state: { lit }, mode }: PlacementScene, solved: Placed): string {
  const { instance, result } = solved;
  const color = lit === undefined ? undefined : instance.colors[lit];
  if (lit === undefined || !color)
    return `Each column is a disk, as high as its load limit, with its slots under it. ${isSmall(solved) && mode !== "picture" ? "Drag a handle, or point" : "Point"} at an item to follow it.`;
  const copies = copiesOfColor(result, lit);
  const places = copies.map(({ disk, clients }) => `${count(clients)} on ${clipped(diskAt(instance, disk).name, 20)}`);
  const missing = result.shortfalls.find(({ color }) => color === lit);
  const parts = listed(missing ? [`${count(missing.clients)} unserved`, ...places] : places) || "on no disk";
  return `${clipped(colorName(instance, lit), 30)}, ${counted(color.demand, "client")}: ${parts}.`;
}

export const mainPicture = (scene: PlacementScene, solved: Placed): Content => [
  (isSmall(solved) ? withDemands : inPages)(scene, solved),
  html`<p class="hint color-caption" aria-live="polite">${caption(scene, solved)}</p>`,
];
