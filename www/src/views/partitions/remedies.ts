// The controls that stand beside findings, and mend them.
import { html, nothing } from "lit";
import { withSuggestion } from "../../api/partitions.js";
import type { FindingOf } from "../../api/types.js";
import { codeBlock } from "../../ui/copy.js";
import { button, type Content } from "../../ui/parts.js";
import { chooseButton } from "./machine.js";
import type { SolvedTable, TableScene } from "./scene.js";

/** The list of file systems has a button for each of the others. */
const MOST_BUTTONS = 6;

export function remedy(finding: FindingOf<"partitions">, scene: TableScene, { result }: SolvedTable): Content {
  // A suggestion is made from the result's own instance, so nothing is offered while that is out of date.
  const offer = (label: string, action: () => void) =>
    button(label, action, { disabled: scene.busy || Boolean(scene.problem) });
  const suggestion = result.suggestions.find(({ finding_index: index }) => result.findings[index] === finding);
  if (suggestion) return offer(suggestion.label, () => scene.edit(withSuggestion(scene.instance, suggestion)));
  switch (finding.code) {
    case "more_to_paste":
      return html`<div class="gather-line">${codeBlock({ label: "the line that lists the disks", text: result.gather ?? "" })}</div>`;
    case "choose_volume": {
      const rivals = result.stack?.candidates ?? result.file_systems.filter((it) => it.gain_bytes).map((it) => it.name);
      return rivals.slice(0, MOST_BUTTONS).map((name) => chooseButton(scene, name));
    }
    case "first_gap_left_alone":
      return offer("Use that space too", () => scene.bind("use_first_gap").set(true));
    case "changed":
    case "copy_fits":
      return scene.mode === "full" && result.steps.length > 0
        ? button("Show the steps", () => scene.showPanel("steps"))
        : nothing;
    default:
      return nothing;
  }
}
