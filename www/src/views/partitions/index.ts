import { html, nothing } from "lit";
import type { Refusal } from "../../../generated/partitions.js";
import { paged } from "../../ui/pages.js";
import { actions, button, type Content, note } from "../../ui/parts.js";
import type { Panel, View } from "../view.js";
import { diskBar } from "./disk-bar.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { exported } from "./export.js";
import { headline, requestName } from "./headline.js";
import type { SolvedTable, State, TableScene } from "./scene.js";
import { alignment, layout, libvirtEnds } from "./tables.js";
import { why, zoom } from "./zoom.js";

const MIB = 2 ** 20;

function shrinkButton(scene: TableScene, solved: SolvedTable, { request, most_bytes: most }: Refusal): Content {
  if (most === 0 || scene.mode === "picture") return nothing;
  const shrink = () => scene.bind(`requests[${request}].size`).set(most % MIB === 0 ? `${most / MIB} MiB` : most);
  return actions(button(`Shrink ${requestName(solved, request)} to fit`, shrink, { disabled: scene.busy }));
}

/** Faults, refusals and advice, but for the one that the headline has told. */
function findings(scene: TableScene, solved: SolvedTable): Content {
  const { faults, refused, warnings } = solved.result;
  const refusal = (refusal: Refusal, i: number) => {
    const shrink = shrinkButton(scene, solved, refusal);
    const text = html`<p>${requestName(solved, refusal.request)} does not fit. ${refusal.reason}</p>`;
    return i === 0 && faults.length === 0 ? shrink : note("warning", [text, shrink]);
  };
  const all = [
    ...faults.slice(1).map((fault) => note("error", fault)),
    ...refused.map(refusal),
    ...warnings.map((warning) => note("info", warning)),
  ].filter((finding) => finding !== nothing);
  const draw = (from: number, to: number) => html`<div class="stack">${all.slice(from, to)}</div>`;
  return all.length > 0 ? paged({ total: all.length, size: 4, label: "findings", draw }) : nothing;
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
  headline,
  editor,
  picture: (scene, solved) => [findings(scene, solved), diskBar(scene, solved)],
  panels,
};
