// What is still served, and what is lost, when one disk fails.
import { html } from "lit";
import type { Failures } from "../../../generated/placement.js";
import { clipped, count, counted, listed } from "../../ui/format.js";
import { type Content, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

/** The items that a row names. */
const MOST_NAMES = 50;

function table(failures: Failures, { instance }: Placed): Content {
  const { worst_first: disks, served, clients_lost: lost, colors_lost: colors, starts } = failures;
  const lostWith = (disk: number) => colors.subarray(starts[disk], starts[disk + 1]);
  const names = (disk: number) => Array.from(lostWith(disk).subarray(0, MOST_NAMES), (i) => colorName(instance, i));
  const firstNames = (disk: number) => {
    const [shown, total] = [names(disk).slice(0, 3), lostWith(disk).length];
    const more = total > shown.length ? [`${count(total - shown.length)} more`] : [];
    return listed([...shown.map((name) => clipped(name, 24)), ...more]) || "none";
  };
  const worst = disks[0];
  if (worst === undefined) return hint("This needs a disk.");
  return [
    html`<p>The worst disk to lose is ${clipped(diskAt(instance, worst).name, 40)}. Then
      ${failures.exact ? "" : "at least "}${counted(served[worst] ?? 0, "client")} can still be served, and it holds the
      only copy of ${counted(lostWith(worst).length, "item")}.</p>`,
    dataTable<number>({
      label: "Each disk’s failure",
      rows: disks,
      pageSize: 12,
      csv: "placement-failures.csv",
      columns: [
        {
          title: "Disk",
          value: (disk) => diskAt(instance, disk).name,
          show: (disk) => clipped(diskAt(instance, disk).name, 40),
        },
        { title: "Still served", value: (disk) => served[disk] },
        { title: "Clients lost", value: (disk) => lost[disk] },
        { title: "Items lost", value: (disk) => lostWith(disk).length },
        { title: "Which", value: (disk) => names(disk).join("; "), show: firstNames, text: true },
      ],
    }),
    hint("The failed disk’s clients move to other copies where there is room. No new copy is made."),
  ];
}

export const failures = (scene: PlacementScene): Content => whenAnswered(scene.ask("failures", {}), table);
