import { html, nothing } from "lit";
import type { Panel, View } from "../view.js";
import { diskBar } from "./disk-bar.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { exported } from "./export.js";
import { remedy } from "./remedies.js";
import type { SolvedTable, State, TableScene } from "./scene.js";
import { alignment, layout, libvirtEnds } from "./tables.js";
import { why } from "./why.js";
import { rulerOf, zoom } from "./zoom.js";

/** The first is open until the user chooses, so it is the one that the instance asks for. */
function panels(scene: TableScene, solved: SolvedTable): Panel[] {
  const { requests, existing, changes, policy } = solved.instance;
  const table = { title: "Table", draw: () => layout(scene, solved) };
  const check = { title: "Alignment", draw: () => alignment(solved) };
  const script = { title: "Script", draw: () => exported(scene, solved) };
  const isCheck = existing?.length && !requests?.length;
  return [
    ...(policy === "libvirt" ? [{ title: "libvirt", draw: () => libvirtEnds(solved) }] : []),
    ...(changes?.length ? [script, table, check] : isCheck ? [check, table, script] : [table, script, check]),
    { title: "Close up", draw: () => zoom(scene, solved) },
    { title: "Why", draw: () => why(scene, solved) },
  ];
}

export const view: View<"partitions", State> = {
  kind: "partitions",
  title: "Whole disk",
  about: "Plan a new disk, or paste the table of one that you have: to grow a partition, or to see if it is aligned.",
  terms: {
    aligned: "starting where one of the disk’s own units starts, so that no write costs extra",
    "physical sector": "the least that the disk can write at once, usually 4 KiB",
    cylinder: "the unit of old disk geometry, usually 255 × 63 sectors",
    libvirt: "a manager of virtual machines, which can carve their volumes out of a disk",
  },
  examples,
  initialState: { tool: "guarded" },
  shared: ["selected", "tool"],
  paste: {
    title: "Paste a partition table",
    command: "sudo fdisk -l",
    hint: html`Any language will do. So will <code>sfdisk -d</code>, <code>parted DISK unit s print</code>,
      <code>sgdisk -p</code>, <code>gpart show</code> and <code>gpt show</code>.`,
  },
  remedy,
  editor,
  // An embed has no panels, so its ruler goes under the bar.
  picture: (scene, solved) => [diskBar(scene, solved), scene.mode === "full" ? nothing : rulerOf(scene, solved)],
  panels,
};
