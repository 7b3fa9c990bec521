// Why no placement serves more, in the user's own numbers, and the evidence for it.
import { html } from "lit";
import type { Proof } from "../../../generated/placement.js";
import { download } from "../../ui/download.js";
import { count, counted, percent } from "../../ui/format.js";
import { actions, button, type Content, facts, group, hint, more } from "../../ui/parts.js";
import { copiesOf } from "./names.js";
import type { Placed } from "./scene.js";

const GROUPS =
  "Disks that share items form a group, which serves at most the lesser of its demand and its load limits. Each copy that joins two disks costs a slot. ";

const PROOFS: Record<Proof, [name: string, argument: string]> = {
  demand: ["total demand", "No placement can serve more clients than there are."],
  load: ["total load limit", "No placement can serve more clients than the load limits add up to."],
  storage: ["number of slots", "Each item needs a slot, so at best the slots hold the most wanted items, one each."],
  cut: [
    "cut bound",
    "The disks with the highest load limit per slot serve at most what they could on their own, with first choice of the items. The other disks serve at most their load limits.",
  ],
  group_count: [
    "count of groups",
    `${GROUPS}With few groups, too few items fit. With many, the largest items overload their groups or the smallest leave theirs idle.`,
  ],
  prices: [
    "prices of disks and items",
    `${GROUPS}A linear program puts a price on each disk and item so that no group serves more than it costs. The prices add up to the bound.`,
  ],
  pieces: [
    "prices of pieces",
    "Each slot serves one piece of one item’s demand. A linear program puts a price on each size of piece. No disk serves more than its pieces cost, plus a price of its own, and these prices add up to the bound.",
  ],
  moves: [
    "limit on new copies",
    "Your layout has separate sets of disks whose items are wanted by more clients than they can serve. A new copy relieves only one such set, so the others stay overloaded.",
  ],
  search: [
    "search of all placements",
    `${GROUPS}Every way to form groups that could serve more was tried, and none does.`,
  ],
};

function totals({ instance: { disks, colors }, result }: Placed): string {
  const total = (key: "storage" | "load") => disks.reduce((sum, row) => sum + row[key] * copiesOf(row), 0);
  const have = `Your disks have ${counted(total("storage"), "slot")} for ${counted(colors.length, "item")}`;
  const limits = `their load limits add up to ${count(total("load"))} for ${counted(result.demand, "client")}`;
  return `${have}, and ${limits}. No placement serves more than ${count(result.upper_bound)}.`;
}

function evidence({ result: { certificate } }: Placed): Content {
  if (!certificate) {
    return hint(
      "A separate checker has confirmed the placement. The bound has no certificate: it rests on the search.",
    );
  }
  const save = () => download("placement-certificate.json", JSON.stringify(certificate), "application/json");
  return [
    hint("A checker that shares no code with the search has confirmed the placement and this bound."),
    actions(button("Download the certificate", save, { icon: "download" })),
  ];
}

function evenness({ result }: Placed): Content {
  if (!result.evenness) return "";
  return group("How even the load is", [
    facts([
      { label: "Busiest disk", value: percent(result.evenness.peak), detail: "of its load limit" },
      {
        label: "Lower bound",
        value: percent(result.evenness.peak_bound),
        detail: "any lower, and a client goes unserved",
      },
    ]),
  ]);
}

function steering({ result: { served, even_split: even } }: Placed): Content {
  return group("If clients cannot be steered", [
    facts([
      { label: "Steered", value: count(served), detail: "each copy gets the share in the picture" },
      { label: "Split evenly", value: count(even.served), detail: "each copy of an item gets the same share" },
    ]),
  ]);
}

function windowTheory({ result: { guarantee_text: text } }: Placed): Content {
  return more(
    "Theory: the sliding window’s guarantee",
    text
      ? html`<p>${text} The share is 1 − 1/(1 + √k)², where k is the number of slots on the smallest disk.</p>`
      : html`<p>The sliding window has a guarantee only when all disks have the same load limit per slot, and there is no
          rule to keep every item or to limit the new copies.</p>`,
  );
}

export function why(solved: Placed, isTheory: boolean): Content {
  const { result } = solved;
  const [name, argument] = PROOFS[result.proof];
  return [
    html`<p>${totals(solved)}</p>`,
    facts([
      { label: "Served", value: count(result.served), detail: "by this placement" },
      { label: "Upper bound", value: count(result.upper_bound), detail: `by the ${name}` },
      { label: "Demand", value: count(result.demand), detail: "of all items" },
    ]),
    html`<p>${argument}</p>`,
    evidence(solved),
    isTheory ? "" : [evenness(solved), steering(solved)],
    windowTheory(solved),
  ];
}
