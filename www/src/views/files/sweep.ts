import { html } from "lit";
import type { SweepRow } from "../../../generated/files.js";
import { lineChart } from "../../ui/chart.js";
import { binaryBytes, percent } from "../../ui/format.js";
import { type Content, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import type { FilesScene } from "./state.js";

const SHARES = [
  ["The FAT", "table_share"],
  ["Unused in last blocks", "waste_share"],
  ["Both", "lost_share"],
] as const;

const table = (rows: SweepRow[]): Content =>
  dataTable<SweepRow>({
    label: "The FAT at each block size",
    rows,
    columns: [
      { title: "Block size", value: (row) => row.block_bytes, show: (row) => binaryBytes(row.block_bytes) },
      { title: "Blocks", value: (row) => row.blocks },
      ...SHARES.map(([title, key]) => ({
        title,
        value: (row: SweepRow) => row[key],
        show: (row: SweepRow) => percent(row[key]),
      })),
      { title: "Creates rejected", value: (row) => row.creates_rejected },
      { title: "Extends rejected", value: (row) => row.extends_rejected },
      { title: "Hops", value: (row) => row.hops },
    ],
    marked: (row) => row.loses_least,
    pageSize: 32,
    csv: "block-sizes.csv",
  });

export const sweep = (scene: FilesScene): Content =>
  whenAnswered(scene.ask("sweep", {}), (rows, { result }) => {
    const least = rows.find((row) => row.loses_least);
    return [
      least &&
        html`<p>Blocks of <strong>${binaryBytes(least.block_bytes)}</strong> lose the least: ${percent(least.lost_share)}
          of the disk. Smaller ones need a larger FAT, and larger ones leave more unused at the end of each file.</p>`,
      lineChart({
        label: "Space lost at each block size",
        x: { title: "Block size", format: binaryBytes, log: true },
        y: { title: "Share of the disk", format: percent },
        xs: rows.map((row) => row.block_bytes),
        series: SHARES.map(([label, key]) => ({ label, values: rows.map((row) => row[key]) })),
        marks: [{ x: result.block_bytes, label: "Yours" }],
        table: table(rows),
      }),
      hint(`The disk stays at ${binaryBytes(result.disk_bytes)}, and every operation keeps its size in bytes.`),
    ];
  });
