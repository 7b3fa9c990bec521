import type { Solved } from "../../api/types.js";

export const containerName = (index: number): string => `Container ${index + 1}`;

export const headline = ({ result }: Solved<"stripes">) => result.headline;
