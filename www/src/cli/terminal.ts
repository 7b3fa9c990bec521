// Everything that the command prints goes through here, so that a name from a file stays text: a terminal obeys none of
// it, it cannot start a line of its own, and a shell into which the output is pasted expands none of it.
import { DiskfitError, messageOf } from "../api/error.js";

/** A line of prose, which may hold users' text, or a command that diskfit wrote, which is printed as it is. */
export type Line = string | { command: string };

export interface Text {
  lines: Line[];
  /** It is meant to be pasted into a shell whole, or stands beside such a text, so its prose is always a comment. */
  isForShell?: boolean;
}

/** The lines with their commands only shown, so that pasting the text does not run them. */
export const asProse = (lines: Line[]): string[] =>
  lines.flatMap((line) => (typeof line === "string" ? line : line.command.split("\n")));

/** Control characters, line separators, and the marks that reverse the direction of writing. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** What makes a shell substitute, redirect or start another command. */
const SHELL_SYNTAX = /[$`;&|<>]/;

const oneLine = (prose: string): string => prose.replace(/[\t\n\r]/g, " ").replace(UNPRINTABLE, "\ufffd");

/** If one line of prose needs to be a comment, all do, because an apostrophe in an earlier one would hide its `#`. */
function rendered({ lines, isForShell }: Text): string {
  const isCommented = isForShell || lines.some((line) => typeof line === "string" && SHELL_SYNTAX.test(line));
  const prose = (line: string) => (isCommented && line ? `# ${oneLine(line)}` : oneLine(line));
  return lines.map((line) => (typeof line === "string" ? prose(line) : line.command)).join("\n");
}

/** Names in a script or a file stand in JSON strings, where this escape keeps their value. */
const escaped = (character: string): string =>
  "\n\t".includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** A string is for a program: JSON, a script, a link or a picture. */
const printable = (output: Text | string): string =>
  (typeof output === "string" ? output : rendered(output)).replace(UNPRINTABLE, escaped);

export const print = (output: Text | string): void => console.log(printable(output));

/** To standard error. */
export const printAside = (output: Text | string): void => console.error(printable(output));

/** A refusal with further lines below its reason. */
export class DetailedError extends DiskfitError {
  constructor(
    reason: string,
    readonly details: Line[],
  ) {
    super({ code: "invalid", path: "", reason });
  }
}

export function printError(error: unknown): void {
  const commands = error instanceof DiskfitError ? error.commands : [];
  // The message ends with the commands, each after an empty line.
  const message = messageOf(error);
  const reason = commands[0] ? message.slice(0, message.lastIndexOf(`\n\n${commands[0].purpose}:`)) : message;
  const toRun = commands.flatMap(({ purpose, command }) => ["", `${purpose}:`, { command }]);
  printAside({ lines: [`diskfit: ${reason}`, ...toRun, ...(error instanceof DetailedError ? error.details : [])] });
}

/** Rewrites one line on standard error, if that is a terminal. An empty text wipes it. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r\x1b[K${oneLine(text).slice(0, (columns || 80) - 1)}`);
}
