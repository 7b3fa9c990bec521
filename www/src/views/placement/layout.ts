// The layout in use: what it serves, what each new copy would add, and which copies to make and drop.
import { html } from "lit";
import type { MovesPoint } from "../../../generated/placement.js";
import { columnOf } from "../../api/unpack.js";
import { lineChart } from "../../ui/chart.js";
import { downloadCsv } from "../../ui/download.js";
import { clipped, count, counted } from "../../ui/format.js";
import { actions, button, type Content, facts, group, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { copyAt } from "./copies.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

const LISTS = { make: "copies_to_make", drop: "copies_to_drop" } as const;
type Action = keyof typeof LISTS;

function adoptButton(scene: PlacementScene, { result }: Placed): Content {
  const replica = (_: number, index: number) => {
    const { disk, color } = copyAt(result, index);
    return { disk, color };
  };
  const adopt = () => scene.bind("layout").set(Array.from(columnOf(result, "assignments", "disk"), replica));
  return button("Use diskfit’s placement as my layout", adopt, { disabled: scene.busy });
}

function curve(points: MovesPoint[], { result }: Placed): Content {
  if (points.length < 2) return "";
  const made = columnOf(result, LISTS.make, "disk").length;
  return lineChart({
    label: "Clients served against new copies",
    x: { title: "New copies", whole: true },
    y: { title: "Clients served", format: count, whole: true },
    xs: points.map((point) => point.moves),
    series: [
      {
        label: points.every((point) => point.optimal) ? "The most that can be served" : "The most found",
        values: points.map((point) => point.served),
      },
    ],
    marks: made <= (points.at(-1)?.moves ?? 0) ? [{ x: made, label: "diskfit’s placement" }] : [],
    csv: "placement-moves.csv",
  });
}

function changesOf({ instance, result }: Placed, action: Action) {
  const [disks, colors] = [columnOf(result, LISTS[action], "disk"), columnOf(result, LISTS[action], "color")];
  const names = (disk: number, index: number) => [diskAt(instance, disk).name, colorName(instance, colors[index] ?? 0)];
  return { disks, colors, names };
}

function changeTable(solved: Placed, action: Action): Content {
  const { disks, names } = changesOf(solved, action);
  const label = `${counted(disks.length, "copy", "copies")} to ${action}`;
  const column = (title: string, part: number) => ({
    title,
    text: true,
    value: (disk: number, index: number) => clipped(names(disk, index)[part] ?? "", 40),
  });
  const columns = [column("Disk", 0), column("Item", 1)];
  return group(label, disks.length > 0 ? dataTable({ label, rows: disks, pageSize: 8, columns }) : "");
}

function saveChanges(solved: Placed): void {
  const rows = (["make", "drop"] as const).flatMap((action) => {
    const { disks, colors, names } = changesOf(solved, action);
    return Array.from(disks, (disk, index) => [action, disk, colors[index], ...names(disk, index)]);
  });
  downloadCsv("placement-changes.csv", [["action", "disk", "color", "disk_name", "color_name"], ...rows]);
}

export function yourLayout(scene: PlacementScene, solved: Placed): Content {
  const { layout, served } = solved.result;
  if (!layout) {
    return [
      html`<p>Give the layout that you run today, to see what it serves and which few copies would improve it most.</p>`,
      hint(html`Paste or open a table with the columns <code>disk</code> and <code>item</code> and a row for each copy,
        by name or by number from 0. Or start from diskfit’s placement, and then change the demand.`),
      actions(adoptButton(scene, solved)),
    ];
  }
  const made = counted(columnOf(solved.result, LISTS.make, "disk").length, "new copy", "new copies");
  return [
    facts([
      {
        label: "Your layout serves",
        value: `${layout.exact ? "" : "at least "}${count(layout.served)}`,
        detail: "with clients steered well",
      },
      { label: "diskfit’s placement serves", value: count(served), detail: `with ${made}` },
    ]),
    whenAnswered(scene.ask("moves", {}), curve),
    html`<div class="side-by-side">${changeTable(solved, "make")}${changeTable(solved, "drop")}</div>`,
    actions(
      adoptButton(scene, solved),
      button("Download the changes", () => saveChanges(solved), { icon: "download" }),
    ),
  ];
}
