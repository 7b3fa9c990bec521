import type { Proof } from "../../../generated/placement.js";
import type { Solved } from "../../api/types.js";
import { count, counted } from "../../ui/format.js";
import type { Headline } from "../view.js";

const REASONS: Record<Proof, string> = {
  demand: "that would be everyone",
  load: "the disks have no more load",
  storage: "the slots cannot hold more than the most wanted colors",
  cut: "some disks run out of slots, and the others of load",
  group_count: "however the disks share colors, some are overloaded or left idle",
  prices: "a linear program over groups of disks shows it",
  search: "an exhaustive search shows it",
};

function sentence({ result }: Solved<"placement">): string {
  const { demand, unserved, optimal, gap, proof } = result;
  if (demand === 0) return "No client asks for anything yet. Add a color with some demand.";
  if (unserved === 0) return "This is optimal: every client is served.";
  if (optimal) return `This is optimal: ${REASONS[proof]}.`;
  return `At most ${counted(gap, "more client")} could be served: ${REASONS[proof]}.`;
}

export function headline(solved: Solved<"placement">): Headline {
  const { result, instance } = solved;
  const unfinished = instance.algorithm === "ptas" && result.ending === "out_of_work";
  return {
    figure: `${count(result.served)} of ${counted(result.demand, "client")} served`,
    aside: result.layout ? `your layout serves ${count(result.layout.served)}` : undefined,
    sentence: (unfinished ? "The approximation scheme did not finish. " : "") + sentence(solved),
  };
}
