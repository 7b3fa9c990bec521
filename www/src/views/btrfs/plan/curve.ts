// What the pool would hold for every size of new disk.
import { html } from "lit";
import type { Curve, Device } from "../../../../generated/btrfs.js";
import type { Solved } from "../../../api/types.js";
import { lineChart } from "../../../ui/chart.js";
import { fieldRow, selectField } from "../../../ui/fields.js";
import { type Content, more } from "../../../ui/parts.js";
import { whenAnswered } from "../../../ui/reply.js";
import type { PoolScene } from "../state.js";
import { diskName, unitsOf } from "../words.js";

function chart({ points, useful_bytes: useful, advice }: Curve, { result }: Solved<"btrfs">): Content {
  const { show } = unitsOf(result);
  const sizes = points.map((point) => point.size);
  const isInRange = useful !== null && useful >= (sizes[0] ?? 0) && useful <= (sizes.at(-1) ?? 0);
  return [
    html`<p>${advice}</p>`,
    lineChart({
      label: "Usable space against the size of the new disk",
      x: { title: "Size of the new disk", format: show },
      y: { title: "Usable", format: show },
      xs: sizes,
      series: [
        { label: result.in_use ? "After a balance" : "Empty, or after a balance", values: points.map((p) => p.after) },
        { label: result.in_use ? "With no balance" : "Already full, no balance", values: points.map((p) => p.before) },
      ],
      marks: isInRange ? [{ x: useful, label: "more is wasted" }] : [],
      csv: "btrfs-new-disk.csv",
    }),
  ];
}

/** The curve is about the pool as it is, so it is left out once there are changes. */
export function sizeWorthBuying(scene: PoolScene, { instance }: Solved<"btrfs">, size: Device["size"]): Content {
  if (instance.changes?.length) return "";
  const { replaces } = scene.state;
  const replacements = instance.devices.map((_, i) => [i, `In place of ${diskName(instance, i)}`] as const);
  return more("Which size is worth buying?", [
    fieldRow(
      selectField("The new disk goes", scene.bindState("replaces"), [
        [undefined, "Beside the others"],
        ...replacements,
      ]),
    ),
    whenAnswered(scene.ask("curve", { size, replaces: replaces ?? null }), chart),
  ]);
}
