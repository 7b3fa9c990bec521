import type { Solved } from "../../api/types.js";

export const headline = ({ result }: Solved<"stripes">) => result.headline;
