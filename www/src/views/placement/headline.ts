import type { Solved } from "../../api/types.js";
import type { Headline } from "../view.js";

export const headline = ({ result }: Solved<"placement">): Headline => result.headline;
