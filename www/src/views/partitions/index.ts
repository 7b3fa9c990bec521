import { html, nothing } from "lit";
import gather from "../../../../crate/partitions/src/steps/gather.txt";
import { hasFinding } from "../../api/types.js";
import type { Panel, View } from "../view.js";
import { diskBar } from "./disk-bar.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { exported } from "./export.js";
import { machine } from "./machine.js";
import { remedy } from "./remedies.js";
import type { SolvedTable, State, TableScene } from "./scene.js";
import { stackBars } from "./stack.js";
import { alignment, layout } from "./tables.js";
import { why } from "./why.js";
import { rulerOf, zoom } from "./zoom.js";

/** The first is open until the user chooses, so it is the one that the instance asks for. */
function panels(scene: TableScene, solved: SolvedTable): Panel[] {
  const { changes, rough } = solved.instance;
  const table = { id: "table", title: "Table", draw: () => layout(scene, solved) };
  const check = { id: "alignment", title: "Alignment", draw: () => alignment(solved) };
  const steps = { id: "steps", title: "Steps", draw: () => exported(scene, solved) };
  if (solved.result.lacks_a_table) return solved.result.steps.length > 0 ? [steps] : [];
  if (rough) return solved.result.steps.length > 0 ? [steps, table] : [table];
  const isCheck = hasFinding(solved, "misaligned");
  return [
    ...(changes?.length ? [steps, table, check] : isCheck ? [check, table, steps] : [table, steps, check]),
    { id: "close-up", title: "Close up", draw: () => zoom(scene, solved) },
    { id: "why", title: "Why", draw: () => why(scene, solved) },
  ];
}

export const view: View<"partitions", State> = {
  kind: "partitions",
  title: "Whole disk",
  about: "Paste your disks to see where free space is stuck and how to grow a file system, or plan a new disk.",
  terms: {
    aligned: "starting where one of the disk’s own units starts, so that no write costs extra",
    "physical sector": "the least that the disk can write at once, usually 4 KiB",
    LVM: "Linux’s volume manager, which divides a partition into volumes that can be resized",
    cylinder: "the unit of old disk geometry, usually 255 × 63 sectors",
    libvirt: "a manager of virtual machines, which can carve their volumes out of a disk",
  },
  examples,
  initialState: { tool: "guarded" },
  shared: ["selected", "tool"],
  fleeting: ["drag"],
  paste: {
    title: "Paste your own disks",
    command: gather.trimEnd(),
    purpose:
      "This command lists the partition tables, file systems and LVM volumes. It needs root, and changes nothing.",
    hint: html`Paste any part of that output, in any language, at once or piece by piece. <code>lsblk</code> and <code>df -h</code> are often
      enough. Also <code>sfdisk -d</code>, <code>parted -l</code>,
      <code>sgdisk -p</code>, <code>vgdisplay</code>, <code>gpart show</code> and <code>gpt show</code>.`,
  },
  remedy,
  editor,
  // An embed has no panels, so its ruler goes under the bar.
  picture: (scene, solved) => [
    solved.result.lacks_a_table ? nothing : diskBar(scene, solved),
    stackBars(scene, solved),
    scene.mode === "picture" ? nothing : machine(scene, solved),
    scene.mode === "full" || solved.instance.rough || solved.result.lacks_a_table ? nothing : rulerOf(scene, solved),
  ],
  panels,
};
