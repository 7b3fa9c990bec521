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

function sentence({ instance, result }: Solved<"placement">): string {
  const { demand, unserved, optimal, gap, proof } = result;
  if (result.disks.length === 0)
    return "There are no disks yet. Add one, or paste a table with the columns storage and load.";
  if (demand === 0)
    return "No client asks for anything yet. Add a color, or paste a table with the columns name and demand.";
  if (result.upper_bound === 0) return "No disk has both a slot and some load, so none can serve a client.";
  // The bound leaves out the load of a disk that can hold nothing.
  const hasSlotless = proof === "load" && instance.disks.some(({ storage }) => storage === 0);
  const reason = hasSlotless ? "the disks with slots have no more load" : REASONS[proof];
  if (unserved === 0) return "This is optimal: every client is served.";
  if (optimal) return `This is optimal: ${reason}.`;
  return `At most ${counted(gap, "more client")} could be served: ${reason}.`;
}

export function headline(solved: Solved<"placement">): Headline {
  const { result, instance } = solved;
  const unfinished = instance.algorithm === "ptas" && result.ending === "out_of_work";
  const caveat = result.layout?.overfull_disk === null ? "" : ", but does not fit";
  return {
    figure: `${count(result.served)} of ${counted(result.demand, "client")} served`,
    aside: result.layout ? `your layout serves ${count(result.layout.served)}${caveat}` : undefined,
    sentence: (unfinished ? "The approximation scheme did not finish. " : "") + sentence(solved),
  };
}
