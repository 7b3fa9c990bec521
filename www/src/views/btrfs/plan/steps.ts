// A plan's commands, each with its reason and the disks that it leaves.
import { html } from "lit";
import type { Plan, Preparation, Step } from "../../../../generated/btrfs.js";
import { stackedBars } from "../../../ui/bars.js";
import { codeBlock } from "../../../ui/copy.js";
import { download } from "../../../ui/download.js";
import { actions, badge, button, type Content, group, hint, more, note } from "../../../ui/parts.js";
import type { LegendItem } from "../../../ui/picture.js";
import type { Units } from "../words.js";

const PARTS: readonly LegendItem[] = [
  { label: "Data", hue: "slate" },
  { label: "Metadata", hue: "orange" },
  { label: "Unallocated", hue: "empty" },
  { label: "Missing", hue: "red", texture: "hatch" },
];

const disksAfter = ({ disks }: Step, number: number, units: Units): Content =>
  stackedBars({
    label: `The disks after step ${number}`,
    noun: "disks",
    parts: PARTS,
    slim: true,
    format: units.show,
    bars: disks.map(({ name, size_bytes: size, data_bytes: data, metadata_bytes: metadata, missing }) => {
      const free = Math.max(0, size - data - metadata);
      return missing
        ? { name, caption: "missing", amounts: [0, 0, 0, size] }
        : { name, caption: `${units.show(free)} free`, amounts: [data, metadata, free, 0] };
    }),
  });

const FILE = "btrfs-plan.sh";

function theScript({ script, script_variables: names }: Plan): Content {
  if (!script) return "";
  const command = `sudo ${names.map((name) => `${name}="$${name}" `).join("")}sh ${FILE}`;
  return group("Run it as one script", [
    html`<p>The script first checks that this is the right pool, that nothing is wrong with it, and that each new disk is blank.
      It stops at the first failure, and verifies the outcome.</p>`,
    actions(button("Download the script", () => download(FILE, script), { icon: "download", look: "primary" })),
    codeBlock({ label: "the command that runs the script", text: command }),
    more("Read the script", codeBlock({ label: "the script", text: script })),
  ]);
}

function variables(plan: Plan): Content {
  const all = [...plan.variables, ...plan.needs];
  return html`<div>
    <p>The commands use ${all.length > 1 ? "these variables" : "this variable"}:</p>
    <dl class="plan-variables">${all.map(({ variable, meaning }) => html`<dt><code>${variable}</code></dt><dd>${meaning}</dd>`)}</dl>
  </div>`;
}

const preparation = ({ command, why }: Preparation, i: number): Content =>
  html`<li><div class="stack"><p>${why}</p>${codeBlock({ label: `command ${i + 1} before the steps`, text: command })}</div></li>`;

/** The bars are left out where the step changes none of them. */
function item(step: Step, i: number, previous: Step | undefined, units: Units): Content {
  const isSame = JSON.stringify(step.disks) === JSON.stringify(previous?.disks);
  return html`<li><div class="stack">
    <p>${step.why}</p>
    ${codeBlock({ label: `the command of step ${i + 1}`, text: step.command })}
    <p>${badge(step.failures_survived > 0 ? "good" : "warning", step.safety)}</p>
    ${isSame ? "" : disksAfter(step, i + 1, units)}
  </div></li>`;
}

export function steps(plan: Plan, units: Units): Content {
  const warnings = plan.cautions.filter(({ severity }) => severity !== "note");
  const remarks = plan.cautions.filter(({ severity }) => severity === "note");
  return [
    warnings.map(({ message }) => note("warning", message)),
    remarks.length > 0
      ? note(
          "info",
          remarks.map(({ message }) => html`<p>${message}</p>`),
        )
      : "",
    variables(plan),
    theScript(plan),
    html`<p>${plan.script ? "These are its steps. To run them by hand, without its checks, run" : "Run"} each as root, and stop if one fails.</p>`,
    plan.before.length > 0
      ? html`<ol class="plan-steps is-before" aria-label="Before the steps">${plan.before.map(preparation)}</ol>`
      : "",
    html`<ol class="plan-steps" aria-label="Steps">${plan.steps.map((step, i) => item(step, i, plan.steps[i - 1], units))}</ol>`,
    hint("The data may end up spread differently from these bars. That does not change how much fits."),
  ];
}
