import type { Solved } from "../../api/types.js";
import type { Headline } from "../view.js";

export const headline = ({ instance }: Solved<"btrfs">): Headline => ({ figure: instance.kind, sentence: "" });
