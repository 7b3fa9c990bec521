// The edits to a partition table, and the words, that the page and the command share.
import type { Change, FileSystemSummary, Suggestion } from "../../generated/partitions.js";
import type { Instance } from "./types.js";

/** The change that a typed size stands for. A plus means "by", as it does for lvextend. */
export function resizeTo(number: number, typed: string): Change {
  const increase = /^\s*\+(.*)$/s.exec(typed)?.[1];
  return increase === undefined ? { resize: number, size: typed } : { resize: number, by: increase };
}

/** The table once a suggestion is taken. */
export const withSuggestion = (
  table: Instance<"partitions">,
  { changes, requests }: Pick<Suggestion, "changes" | "requests">,
): Instance => ({
  ...table,
  changes,
  requests,
});

/** The instance in an answer to `choose_volume` or `open_disk`. */
export const tableIn = (answer: string): Instance<"partitions"> => ({
  version: 1,
  kind: "partitions",
  ...JSON.parse(answer),
});

/** What a file system can gain, in words. `show` writes a number of bytes. */
export function gainInWords({ gain_bytes: gain, onto }: FileSystemSummary, show: (bytes: number) => string): string {
  if (gain === null) return "room not known";
  if (gain === 0) return "no room to take";
  return `can gain about ${show(gain)}${onto.length > 0 ? ` on ${onto.join(" and ")}` : ""}`;
}
