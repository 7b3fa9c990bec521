// The placement as tables.
import type { DiskUse } from "../../../generated/replicas.js";
import { columnOf } from "../../api/unpack.js";
import { clipped, percent } from "../../ui/format.js";
import { type Content, more } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";
import { colorName } from "../placement/names.js";
import { nodeName, type Spread, sizeText } from "./scene.js";

const pageSize = 12;

export function tables(solved: Spread): Content {
  const { instance, result } = solved;
  const items = columnOf(result, "assignments", "color");
  const name = <T>(title: string, value: (row: T, index: number) => string) => ({
    title,
    text: true,
    value,
    show: (row: T, index: number) => clipped(value(row, index), 40),
  });
  const share = (title: string, when: "before" | "after") => ({
    title,
    value: (row: DiskUse) => row[when].of_fair_share,
    show: (row: DiskUse) => percent(row[when].of_fair_share),
  });
  const nodes = dataTable<DiskUse>({
    label: "Use of each node",
    rows: result.disks,
    pageSize,
    csv: "replicas-nodes.csv",
    columns: [
      name("Node", (_, node) => nodeName(solved, node)),
      { title: "Copies", value: (row) => row.after.copies },
      {
        title: "Storage used",
        value: (row) => row.after.bytes,
        show: ({ after, storage_bytes: storage }) =>
          sizeText(solved, after.bytes) +
          (storage === instance.guessed?.storage ? "" : ` of ${sizeText(solved, storage)}`),
      },
      share("Of fair share", "after"),
      ...(result.layout_peak == null ? [] : [share("Today", "before")]),
    ],
  });
  const copies = dataTable<number>({
    label: "Copies",
    rows: columnOf(result, "assignments", "disk"),
    pageSize,
    csv: "replicas.csv",
    columns: [
      name("Node", (node) => nodeName(solved, node)),
      name("Item", (_, i) => colorName(instance, items[i] ?? 0)),
    ],
  });
  return [more("Use of each node", nodes), more("Copies", copies)];
}
