import type { MethodName, Solution, Verdict } from "../../../generated/files.js";
import type { Solved } from "../../api/types.js";
import { count, counted, decimal, listed } from "../../ui/format.js";
import type { Headline } from "../view.js";
import { titleOf } from "./names.js";

function strength(method: MethodName, { methods }: Solution): string {
  const { blocks_moved: moved, pieces_per_file: pieces } = methods[method];
  const chain = "Its chains are short, and it never moves a block";
  const reasons = {
    contiguous: `It finds any block by addition, and moved ${moved > 0 ? `only ${counted(moved, "block")}` : "nothing"}`,
    fat: chain,
    linked: chain,
    indexed: "Its index leads straight to any block, and it never moves one",
    extent: `It never moves a block, and one extent covers a whole run${pieces ? ` (${decimal(pieces)} per file)` : ""}`,
  };
  return `${reasons[method]}.`;
}

function weakness({ costliest, costliest_expense: expense, near }: Verdict, { methods }: Solution): string {
  if (!costliest || !expense || near.includes(costliest)) return "";
  const { total, compactions } = methods[costliest];
  const spent = {
    hops: `making ${counted(total.hops, "hop")}`,
    pointers: `updating ${counted(total.pointers, "pointer")}`,
    moves: `moving ${counted(total.blocks_moved, "block")}${compactions ? ` in ${counted(compactions, "compaction")}` : ""}`,
  };
  return `${titleOf(costliest)} cost most: ${decimal(total.mean_cost ?? 0)} steps per operation, ${spent[expense]}.`;
}

export function headline({ result }: Solved<"files">): Headline {
  const { verdict, operations, blocks } = result;
  const [best, ...tied] = verdict?.best ?? [];
  if (operations === 0) return { figure: "An empty disk", sentence: "Add an operation, such as c:5000, to begin." };
  if (!verdict || !best) {
    return { figure: "No file fits", sentence: `The workload creates no file that fits in ${count(blocks)} blocks.` };
  }
  const names = (methods: MethodName[]) => listed(methods.map(titleOf), 5);
  const passedOver = verdict.passed_over.length > 0;
  const leaders = [...verdict.best, ...verdict.near];
  const outcome = `${names(leaders)} ${verdict.near.length > 0 ? "nearly tie" : tied.length > 0 ? "tie" : "did best"}`;
  const alike =
    verdict.near.length > 0
      ? "Their costs are within 1% of each other."
      : "Nothing in this workload tells their costs apart.";
  const { rejected, done } = result.methods[best].total;
  const rejections = `${titleOf(best)} rejected ${count(rejected)} of ${counted(operations, "operation")}`;
  // A ranking on the few operations left is not the news.
  if (rejected > done) {
    return {
      figure: "Most operations were rejected",
      sentence: `${rejections}; Costs lists the causes. On the rest, ${outcome}.`,
    };
  }
  const sentences = [
    leaders.length > 1 ? alike : strength(best, result),
    rejected > 0 ? `${rejections}.` : "",
    weakness(verdict, result),
    passedOver ? `${names(verdict.passed_over)} cost no more than the best, but rejected more of the work.` : "",
  ];
  return {
    figure: outcome,
    aside: `${decimal(verdict.mean_cost)} ${verdict.mean_cost === 1 ? "step" : "steps"} per operation`,
    sentence: sentences.filter(Boolean).join(" "),
  };
}
