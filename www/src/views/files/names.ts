import type { Action, MethodName } from "../../../generated/files.js";

export const METHODS = ["contiguous", "fat", "linked", "indexed", "extent"] as const satisfies MethodName[];
export const ACTIONS = ["create", "access", "extend", "shrink", "delete"] as const satisfies Action[];

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const titleOf = (method: MethodName): string => (method === "fat" ? "FAT" : capitalised(method));
