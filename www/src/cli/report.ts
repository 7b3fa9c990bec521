// A result as a few lines of text.
import type { Result } from "../api/types.js";

/** The headline, and then every other finding. */
export function report({ headline: { figure, aside, sentence }, findings }: Result): string {
  const isDanger = findings[0]?.severity === "danger";
  const others = findings.filter(({ message }) => message !== sentence);
  return [
    `${isDanger ? "DANGER: " : ""}${figure}${aside ? ` (${aside})` : ""}`,
    sentence,
    ...others.map(({ severity, message }) => `${severity}: ${message}`),
  ].join("\n");
}
