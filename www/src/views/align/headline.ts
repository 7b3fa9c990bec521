import type { Alignment } from "../../../generated/align.js";
import type { Solved } from "../../api/types.js";
import { count } from "../../ui/format.js";
import type { Headline } from "../view.js";

/** Which of the three cases applies, in words. */
export function caseInWords({ case: which }: Alignment): string {
  if (which === 1) return "Case 1: the start is on a boundary";
  if (which === 2) return "Case 2: the start is off a boundary, but the padding covers its offset";
  return "Case 3: the offset of the start is more than the padding, so one more interval is needed";
}

export const headline = ({ result }: Solved<"align">): Headline => ({
  figure: `Ends at ${count(result.end)}`,
  aside: `minimal end ${count(result.minimal_end)}`,
  sentence:
    result.wasted > 0
      ? `${caseInWords(result)}. The capacity already ends on one, so the padding wastes a whole interval.`
      : `${caseInWords(result)}. No earlier boundary leaves room.`,
});
