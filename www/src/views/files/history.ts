import { guard } from "lit/directives/guard.js";
import type { Curves, History } from "../../../generated/files.js";
import { type Axis, lineChart } from "../../ui/chart.js";
import { fieldRow, selectField } from "../../ui/fields.js";
import { count, percent } from "../../ui/format.js";
import { hueOf } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { METHODS, titleOf } from "./names.js";
import type { FilesScene, State } from "./state.js";

const CHOICES = [[undefined, "All five"] as const, ...METHODS.map((method) => [method, titleOf(method)] as const)];

function chart(
  { steps, methods }: History,
  { step, charted }: State,
  figure: Exclude<keyof Curves, "method">,
  y: Axis,
): Content {
  const series = methods.map((curves, i) => ({ label: titleOf(curves.method), values: curves[figure], hue: hueOf(i) }));
  return lineChart({
    label: `${y.title}, over the workload`,
    x: { title: "Operation" },
    y,
    xs: steps,
    series: series.filter(({ label }) => !charted || label === titleOf(charted)),
    marks: step !== undefined && step <= (steps.at(-1) ?? 0) ? [{ x: step, label: count(step) }] : [],
    height: 200,
    csv: `${figure.replace("_", "-")}.csv`,
  });
}

export const history = (scene: FilesScene): Content => [
  fieldRow(selectField("Methods", scene.bindState("charted"), CHOICES)),
  whenAnswered(scene.ask("history", {}), (history) =>
    guard([history, scene.state], () => [
      chart(history, scene.state, "blocks_free", { title: "Free blocks" }),
      chart(history, scene.state, "external_fragmentation", { title: "External fragmentation", format: percent }),
      chart(history, scene.state, "cost", { title: "Steps spent so far (log scale)", log: true }),
    ]),
  ),
];
