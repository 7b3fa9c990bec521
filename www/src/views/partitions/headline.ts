import type { Solved } from "../../api/types.js";
import type { Headline } from "../view.js";

export const headline = ({ instance }: Solved<"partitions">): Headline => ({ figure: instance.kind, sentence: "" });
