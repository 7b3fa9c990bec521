// The argument behind the upper bound, and the sliding window's guarantee.
import { html } from "lit";
import type { Proof } from "../../../generated/placement.js";
import { count, counted, percent } from "../../ui/format.js";
import { type Content, facts } from "../../ui/parts.js";
import type { Placed } from "./scene.js";

const GROUPS =
  "Disks that share colors form a group, which serves at most the lesser of its demand and its load. Each copy that joins two disks costs a slot. ";

const PROOFS: Record<Proof, [name: string, argument: string]> = {
  demand: ["total demand", "No placement can serve more clients than there are."],
  load: ["total load", "No placement can serve more clients than the loads add up to."],
  storage: ["total storage", "Each color needs a slot, so at best the slots hold the most wanted colors, one each."],
  cut: [
    "cut bound",
    "The disks with the most load per slot serve at most what they could on their own, with the pick of the colors. The other disks serve at most their load.",
  ],
  group_count: [
    "group-count bound",
    `${GROUPS}With few groups, too few colors fit. With many, the largest colors overload their groups or the smallest leave theirs idle.`,
  ],
  prices: [
    "linear program",
    `${GROUPS}A linear program puts a price on each disk and color so that no group serves more than it costs. The prices, checked in whole numbers, add up to the bound.`,
  ],
  search: [
    "branch-and-bound search",
    `${GROUPS}Every way to form groups that could serve more was tried, and none does.`,
  ],
};

export function why({ result }: Placed): Content {
  const [name, argument] = PROOFS[result.proof];
  const { guarantee } = result;
  const sure = guarantee
    ? [{ label: "Guaranteed", value: count(guarantee.clients), detail: "by the sliding window" }]
    : [];
  return [
    facts([
      ...sure,
      { label: "Served", value: count(result.served), detail: "by this placement" },
      { label: "Upper bound", value: count(result.upper_bound), detail: `by the ${name}` },
      { label: "Demand", value: count(result.demand), detail: "of all colors" },
    ]),
    html`<p>${argument}</p>`,
    guarantee
      ? html`<p>These disks all have the same load per slot. With k slots on the smallest, the sliding window is then sure
          to serve 1 − 1/(1 + √k)², here ${percent(guarantee.share)}, of the ${counted(guarantee.of, "client")} that
          the total load and storage allow.</p>`
      : html`<p>The sliding window has a guarantee only when all disks have the same load per slot.</p>`,
  ];
}
