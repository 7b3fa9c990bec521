// How a file was read, for standard error.
import type { Interpretation, Unread } from "../api/types.js";
import { count, counted } from "../ui/format.js";
import { tableCorrections } from "./table.js";
import type { Text } from "./terminal.js";

/** This many of the lines that were not read are printed. */
const MOST_LISTED = 10;

function unreadLines({ count: total, lines }: Unread): string[] {
  if (total === 0) return [];
  const listed = lines.slice(0, MOST_LISTED).map(({ line, text }) => `  line ${line}: ${text}`);
  const others = total > listed.length ? [`  and ${count(total - listed.length)} more`] : [];
  return [`${counted(total, "line was", "lines were")} not read:`, ...listed, ...others];
}

/** Every line is a comment, because it holds the file's own text and may be pasted into a shell with the steps. */
export function howItWasRead({ understood, unread, choices, table }: Interpretation): Text {
  const otherReadings = choices.map((choice, i) => `  --choice ${i}: ${choice}`);
  const lines = [...understood, ...unreadLines(unread), ...otherReadings, ...tableCorrections(table)];
  return { lines, isForShell: true };
}
