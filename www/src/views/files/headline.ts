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

function weakness({ costliest, costliest_expense: expense }: Verdict, { methods }: Solution): string {
  if (!costliest || !expense) return "";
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
  const sentences = [
    tied.length > 0 ? "Nothing in this workload tells their costs apart." : strength(best, result),
    weakness(verdict, result),
    passedOver ? `${names(verdict.passed_over)} cost no more than the best, but rejected more of the work.` : "",
  ];
  return {
    figure: `${names(verdict.best)} ${tied.length > 0 ? "tie" : "did best"}`,
    aside: `${decimal(verdict.mean_cost)} ${verdict.mean_cost === 1 ? "step" : "steps"} per operation`,
    sentence: sentences.filter(Boolean).join(" "),
  };
}
