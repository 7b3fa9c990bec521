import type { Solved } from "../../api/types.js";
import type { Scene } from "../view.js";
import type { Row } from "./board.js";

export interface State {
  /** A link may put anything here. */
  step: unknown;
  /** The containers that the user has pressed in their own turn, in order. */
  picks: unknown[];
}

export type StripesScene = Scene<"stripes", State>;

/** A row for each container, with so many units left. */
export const rowsOf = ({ instance }: Solved<"stripes">, left: readonly number[]): Row[] =>
  instance.containers.map((size, container) => ({ container, size, left: left[container] ?? 0 }));

/** The rows at the end, with those that are too large told from the others. */
export const finalRows = (solved: Solved<"stripes">): Row[] =>
  rowsOf(solved, solved.result.left).map((row) => ({
    ...row,
    isLarge: solved.result.too_large.includes(row.container),
    ...(row.container === solved.result.bounding_container && { isMarked: true, remark: "the bounding container" }),
  }));
