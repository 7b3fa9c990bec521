// The placement as tables and files.
import type { Assignment, DiskUse, Shortfall } from "../../../generated/placement.js";
import { download, downloadCsv } from "../../ui/download.js";
import { clipped, count } from "../../ui/format.js";
import { actions, button, type Content, group, hint } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";
import { litName } from "./light.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

const pageSize = 12;

function downloads({ instance, result }: Placed): Content {
  const row = ({ disk, color, clients }: Assignment) => [
    disk,
    color,
    clients,
    diskAt(instance, disk).name,
    colorName(instance, color),
  ];
  const csv = () =>
    downloadCsv("placement.csv", [
      ["disk", "color", "clients", "disk_name", "color_name"],
      ...result.assignments.map(row),
    ]);
  const json = () => download("placement-result.json", JSON.stringify(result), "application/json");
  return actions(
    button("Download CSV", csv, { icon: "download" }),
    button("Download JSON", json, { icon: "download" }),
    hint("The files number disks and colors from 0."),
  );
}

function unserved(scene: PlacementScene, { instance, result }: Placed): Content {
  const { shortfalls, colors_short } = result;
  const title =
    colors_short > shortfalls.length
      ? `Unserved: the worst ${shortfalls.length} of ${count(colors_short)} colors`
      : "Unserved";
  const table = dataTable<Shortfall>({
    label: "Unserved",
    rows: shortfalls,
    pageSize,
    columns: [
      { title: "Color", show: (row) => litName(scene, instance, row.color) },
      { title: "Demand", value: (row) => instance.colors[row.color]?.demand },
      { title: "Unserved", value: (row) => row.clients },
    ],
  });
  return shortfalls.length > 0 ? group(title, table) : "";
}

export function tables(scene: PlacementScene, solved: Placed): Content {
  const { instance, result } = solved;
  const diskName = (disk: number) => clipped(diskAt(instance, disk).name, 40);
  const copies = dataTable<Assignment>({
    label: "Copies",
    rows: result.assignments,
    pageSize,
    columns: [
      { title: "Disk", value: (row) => diskName(row.disk) },
      { title: "Color", show: (row) => litName(scene, instance, row.color), text: true },
      { title: "Clients", value: (row) => row.clients },
    ],
  });
  const disks = dataTable<DiskUse>({
    label: "Use of each disk",
    rows: result.disks,
    pageSize,
    columns: [
      { title: "Disk", value: (_, i) => diskName(i) },
      { title: "Slots used", value: (row, i) => `${count(row.colors)} of ${count(diskAt(instance, i).storage)}` },
      { title: "Load used", value: (row, i) => `${count(row.clients)} of ${count(diskAt(instance, i).load)}` },
      { title: "Limit reached", value: (row) => (row.saturated === "storage" ? "slots" : row.saturated) },
    ],
  });
  return [downloads(solved), group("Copies", copies), group("Use of each disk", disks), unserved(scene, solved)];
}
