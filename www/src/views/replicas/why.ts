// What the peak is, and why no placement has a lower one than the bound.
import { html } from "lit";
import type { Balance, Proof } from "../../../generated/replicas.js";
import { decimal, percent } from "../../ui/format.js";
import { type Content, facts, hint } from "../../ui/parts.js";
import type { Spread } from "./scene.js";

const PEAKS: Record<Balance, [meaning: string, format: (peak: number) => string]> = {
  load: ["the highest load on any node, divided by that node’s weight", decimal],
  bytes: ["the highest share of its storage that any node uses", percent],
  count: ["the most copies on any node", decimal],
};

const PROOFS: Record<Proof, string> = {
  mean: "With a lower peak, the nodes together could not hold all the load.",
  zones: "Each zone must hold its part of every item. With a lower peak, some zone’s nodes could not.",
  largest: "A copy cannot be split. With a lower peak, the nodes could not hold even the largest items.",
  moves: "For a lower peak, the busy nodes would have to give up more copies than may move.",
  fixed: "Copies that cannot move, or that no listing names, put this much on a node by themselves.",
  search: "Every placement with a lower peak was tried, and each breaks a rule.",
};

export function why({ instance, result }: Spread): Content {
  const [meaning, format] = PEAKS[instance.balance ?? "load"];
  const rules = html`<p>An item’s copies are on different nodes, and are shared among the zones as evenly as their number
    allows. None leaves its tier, and no node holds more than its storage. The peak is ${meaning}.</p>`;
  if (!result.possible) return rules;
  return [
    rules,
    facts([
      { label: "Peak", value: format(result.peak), detail: "of this placement" },
      { label: "Lower bound", value: format(result.peak_bound), detail: "no placement is under it" },
      { label: "Mean", value: format(result.mean), detail: "if copies could be split" },
    ]),
    html`<p>${PROOFS[result.proof]} The search ends within 0.01% of the bound, or when it has used up its effort.</p>`,
    hint("A checker that shares no code with the search has confirmed the placement and each move."),
  ];
}
