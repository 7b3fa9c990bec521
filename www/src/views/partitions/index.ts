import { html, nothing } from "lit";
import type { Finding } from "../../api/types.js";
import { clipped } from "../../ui/format.js";
import { button, type Content } from "../../ui/parts.js";
import type { Panel, View } from "../view.js";
import { diskBar } from "./disk-bar.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { exported } from "./export.js";
import type { SolvedTable, State, TableScene } from "./scene.js";
import { alignment, layout, libvirtEnds } from "./tables.js";
import { why, zoom } from "./zoom.js";

const MIB = 2 ** 20;

function remedy(finding: Finding, scene: TableScene, { instance, result }: SolvedTable): Content {
  const refusal = result.refused[result.findings.filter(({ code }) => code === "does_not_fit").indexOf(finding)];
  if (!refusal?.most_bytes) return nothing;
  const { request, most_bytes: most } = refusal;
  const name = instance.requests?.[request]?.name;
  const shrink = () => scene.bind(`requests[${request}].size`).set(most % MIB === 0 ? `${most / MIB} MiB` : most);
  return button(`Shrink ${name ? `“${clipped(name, 36)}”` : "it"} to fit`, shrink, { disabled: scene.busy });
}

function panels(scene: TableScene, solved: SolvedTable): Panel[] {
  const { requests, existing, policy } = solved.instance;
  const table = { title: "Table", draw: () => layout(scene, solved) };
  const check = { title: "Alignment", draw: () => alignment(solved) };
  return [
    ...(policy === "libvirt" ? [{ title: "libvirt", draw: () => libvirtEnds(solved) }] : []),
    ...(existing?.length && !requests?.length ? [check, table] : [table, check]),
    { title: "Close up", draw: () => zoom(scene, solved) },
    { title: "Export", draw: () => exported(scene, solved) },
    { title: "Why", draw: () => why(scene, solved) },
  ];
}

export const view: View<"partitions", State> = {
  kind: "partitions",
  title: "Whole disk",
  about:
    "Plan a disk’s partitions and get a script for them, or paste a table to see whether it is aligned to the grain.",
  terms: {
    grain: "the spacing of the boundaries that partitions should start on, usually 1 MiB",
    "physical sector": "the least that the disk can write at once, usually 4 KiB",
    cylinder: "the unit of old disk geometry, usually 255 × 63 sectors",
    libvirt: "a manager of virtual machines, which can carve their volumes out of a disk",
  },
  examples,
  initialState: { tool: "sfdisk" },
  paste: {
    title: "Paste a partition table",
    hint: html`Best is <code>sfdisk -d DISK</code>, which lets the export keep everything. <code>sfdisk -J</code>,
      <code>fdisk -l</code>, <code>parted -m DISK unit s print</code> and <code>sgdisk -p</code> work too.`,
  },
  remedy,
  editor,
  picture: diskBar,
  panels,
};
