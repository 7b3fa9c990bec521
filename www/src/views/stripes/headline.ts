import type { Solved } from "../../api/types.js";
import { count, counted } from "../../ui/format.js";
import type { Headline } from "../view.js";

export const containerName = (index: number): string => `Container ${index + 1}`;

function reason({ instance: { containers, width }, result }: Solved<"stripes">): string {
  const bound = result.bounds[result.bounding_q];
  if (width > containers.length)
    return `A stripe needs ${counted(width, "container")}, and there are ${containers.length}.`;
  if (!bound || result.bounding_container === null) {
    const rest =
      result.total_left === 0
        ? "every unit is used"
        : `only ${counted(result.total_left, "unit")} cannot make a stripe`;
    return `No container is too large for the others, so ${rest}.`;
  }
  const others = `each stripe needs ${counted(bound.share, "unit")} from the smaller ones, and they total ${count(bound.rest)}`;
  return `${containerName(result.bounding_container)} cannot be emptied: ${others}.`;
}

export const headline = (solved: Solved<"stripes">): Headline => ({
  figure: `${counted(solved.result.steps, "stripe")} ${solved.result.steps === 1 ? "fits" : "fit"}`,
  aside: `${counted(solved.result.total_left, "unit")} stranded`,
  sentence: reason(solved),
});
