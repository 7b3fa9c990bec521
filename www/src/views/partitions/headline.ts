import type { Solved } from "../../api/types.js";

export const headline = ({ result }: Solved<"partitions">) => result.headline;
