import type { Solved } from "../../api/types.js";

export const headline = ({ result }: Solved<"files">) => result.headline;
