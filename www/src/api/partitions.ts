// Edits to a partition table that the page and the command share.
import type { Change, Suggestion } from "../../generated/partitions.js";
import type { Instance } from "./types.js";

/** The change that a typed size stands for. A plus means "by", as it does for lvextend. */
export function resizeTo(number: number, typed: string): Change {
  const increase = /^\s*\+(.*)$/s.exec(typed)?.[1];
  return increase === undefined ? { resize: number, size: typed } : { resize: number, by: increase };
}

/** The table once a suggestion is taken. */
export const withSuggestion = (table: Instance<"partitions">, { changes, requests }: Suggestion): Instance => ({
  ...table,
  changes,
  requests,
});
