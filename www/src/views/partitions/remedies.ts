// The buttons that stand beside findings, and mend them.
import { nothing } from "lit";
import type { Finding } from "../../api/types.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { button, type Content } from "../../ui/parts.js";
import { exactly } from "./changes.js";
import type { SolvedTable, TableScene } from "./scene.js";

const SUGGESTIONS: Record<string, string> = { too_large: "Shrink it to fit", swap_in_the_way: "Move the swap" };

export function remedy(finding: Finding, scene: TableScene, { instance, result }: SolvedTable): Content {
  // The result's indexes are into its own instance, so nothing is offered while that is out of date.
  const offer = (label: string, action: () => void) =>
    button(label, action, { disabled: scene.busy || Boolean(scene.problem) });
  const nth = result.findings.filter(({ code }) => code === finding.code).indexOf(finding);
  const suggestion = result.suggestions.find((suggestion) => suggestion.finding === finding.code);
  if (suggestion) {
    const { changes, requests } = suggestion;
    return offer(SUGGESTIONS[finding.code] ?? "Do that", () => scene.edit({ ...scene.instance, changes, requests }));
  }
  switch (finding.code) {
    case "does_not_fit": {
      const { request = 0, most_bytes: most } = result.refused[nth] ?? {};
      const name = instance.requests?.[request]?.name;
      const label = `Shrink ${name ? `“${clipped(name, 36)}”` : "it"} to fit`;
      return most ? offer(label, () => scene.bind(`requests[${request}].size`).set(exactly(most))) : nothing;
    }
    case "cannot_change": {
      const { change, most_bytes: most } = result.refused_changes[nth] ?? {};
      const set = () => scene.bind(`changes[${change}].size`).set("rest");
      return most ? offer(`Grow it to ${binaryBytes(most)}`, set) : nothing;
    }
    case "first_gap_left_alone":
      return offer("Use that space too", () => scene.bind("use_first_gap").set(true));
    case "changed":
      return scene.mode === "full" ? button("Show the steps", () => scene.showPanel("Script")) : nothing;
    default:
      return nothing;
  }
}
