// A result as a few lines of text.
import type { Result } from "../api/types.js";
import type { Line } from "./terminal.js";

/** The headline, and then every other finding. */
export function report(result: Result): Line[] {
  const {
    headline: { figure, aside, sentence, finding: lead },
    findings,
  } = result;
  const partial = "partial" in result ? result.partial : undefined;
  const gather = "plan" in result ? result.gather : undefined;
  const isDanger = findings[0]?.severity === "danger";
  const others = findings.toSpliced(lead, 1);
  return [
    `${isDanger ? "DANGER: " : ""}${figure}${aside ? ` (${aside})` : ""}`,
    sentence,
    ...others.map(({ severity, message }) => `${severity}: ${message}`),
    ...(gather
      ? ["To check it, run this line with the pool’s mount point or disk at its end:", { command: gather }]
      : []),
    ...(partial ? ["", partial.instruction, { command: partial.command }] : []),
  ];
}
