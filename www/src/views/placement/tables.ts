// The placement as tables and files.
import type { DiskUse, Shortfall } from "../../../generated/placement.js";
import { columnOf } from "../../api/unpack.js";
import { download, downloadCsv } from "../../ui/download.js";
import { clipped, count } from "../../ui/format.js";
import { actions, button, type Content, hint } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";
import { colorsWithoutCopy, copyAt } from "./copies.js";
import { lazyFold } from "./fold.js";
import { litName } from "./light.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

const pageSize = 12;

function downloads(solved: Placed): Content {
  const { instance, result } = solved;
  const row = (_: number, index: number) => {
    const { disk, color, clients } = copyAt(result, index);
    return [disk, color, clients, diskAt(instance, disk).name, colorName(instance, color)];
  };
  const csv = () =>
    downloadCsv("placement.csv", [
      ["disk", "color", "clients", "disk_name", "color_name"],
      ...Array.from(columnOf(result, "assignments", "disk"), row),
      ...colorsWithoutCopy(solved).map((color) => [null, color, 0, null, colorName(instance, color)]),
    ]);
  const json = () => download("placement-result.json", JSON.stringify(result), "application/json");
  return actions(
    button("Download CSV", csv, { icon: "download" }),
    button("Download JSON", json, { icon: "download" }),
    hint("The files number disks and items from 0. An item with no copy has a row with no disk."),
  );
}

function unserved(scene: PlacementScene, { instance, result }: Placed): Content {
  const { shortfalls, colors_short } = result;
  const title =
    colors_short > shortfalls.length
      ? `Unserved: the worst ${shortfalls.length} of ${count(colors_short)} items`
      : "Unserved";
  const table = dataTable<Shortfall>({
    label: "Unserved",
    rows: shortfalls,
    pageSize,
    columns: [
      {
        title: "Item",
        value: (row) => colorName(instance, row.color),
        show: (row) => litName(scene, instance, row.color),
      },
      { title: "Demand", value: (row) => instance.colors[row.color]?.demand },
      { title: "Unserved", value: (row) => row.clients },
    ],
  });
  return shortfalls.length > 0 ? lazyFold(scene, title, () => table, "Unserved") : "";
}

export function tables(scene: PlacementScene, solved: Placed): Content {
  const { instance, result } = solved;
  const diskName = (disk: number) => clipped(diskAt(instance, disk).name, 40);
  const [colors, clients] = [columnOf(result, "assignments", "color"), columnOf(result, "assignments", "clients")];
  const copies = dataTable<number>({
    label: "Copies",
    rows: columnOf(result, "assignments", "disk"),
    pageSize,
    columns: [
      { title: "Disk", value: diskName },
      {
        title: "Item",
        value: (_, i) => colorName(instance, colors[i] ?? 0),
        show: (_, i) => litName(scene, instance, colors[i] ?? 0),
        text: true,
      },
      { title: "Clients", value: (_, i) => clients[i] },
    ],
  });
  const disks = dataTable<DiskUse>({
    label: "Use of each disk",
    rows: result.disks,
    pageSize,
    columns: [
      { title: "Disk", value: (_, i) => diskName(i) },
      {
        title: "Slots used",
        value: (row) => row.colors,
        show: (row, i) => `${count(row.colors)} of ${count(diskAt(instance, i).storage)}`,
      },
      {
        title: "Clients served",
        value: (row) => row.clients,
        show: (row, i) => `${count(row.clients)} of ${count(diskAt(instance, i).load)}`,
      },
      { title: "Limit reached", value: (row) => (row.saturated === "storage" ? "slots" : row.saturated) },
    ],
  });
  return [
    downloads(solved),
    lazyFold(scene, "Copies", () => copies),
    lazyFold(scene, "Use of each disk", () => disks),
    unserved(scene, solved),
  ];
}
