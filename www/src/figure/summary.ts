// A result as a few lines to post, or to print on a saved picture.
import type { Solved } from "../api/types.js";
import type { Conclusion } from "../views/view.js";
import { settingsOf } from "./settings.js";

export interface Summary {
  title: string;
  /** The headline's sentence, the settings, and whatever qualifies the figure: dangers, warnings and guesses. Then an open plan. */
  lines: string[];
  /** Those of the lines that are dangers or warnings. */
  warnings: string[];
  /** Those, and the guesses. */
  caveats: string[];
  isDanger: boolean;
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

export function summaryOf(solved: Solved, { headline, findings }: Conclusion, plan: string[] = []): Summary {
  const { figure, aside, sentence, finding: lead } = headline;
  // A summary has no commands, so it stays the same when they are withheld for want of ids.
  const aboutCommands = findings.some(({ code }) => code === "ids_left_out") ? ["ids_left_out", "no_commands"] : [];
  const caveats = findings
    .toSpliced(lead, 1)
    .filter(({ code }) => !aboutCommands.includes(code))
    .filter(({ severity, assumption }) => severity !== "note" || assumption != null);
  // Only a choice among the methods of allocating files narrows a conclusion.
  const { figure: whole } = solved.result.headline;
  const among = whole === figure ? [] : [`Of all methods: ${whole}.`];
  return {
    title: oneLine(aside ? `${figure} (${aside})` : figure),
    lines: [sentence, ...among, settingsOf(solved), ...caveats.map(({ message }) => message), ...plan].map(oneLine),
    warnings: caveats.filter(({ severity }) => severity !== "note").map(({ message }) => oneLine(message)),
    caveats: caveats.map(({ message }) => oneLine(message)),
    isDanger: findings[0]?.severity === "danger",
  };
}
