import type { TableReading } from "../../generated/table.js";

/** A line of shell that changes nothing, and whose output diskfit can read. */
export interface Command {
  /** When to run it, such as `For a btrfs pool`. */
  purpose: string;
  command: string;
}

/** The data of a {@link DiskfitError}, in a form that can pass between threads. */
export interface Problem {
  /** The class of the refusal, such as `invalid`, `too_large` or `damaged_link`. */
  code: string;
  /** The field at fault, such as `devices[1].size`. Empty for the input as a whole. */
  path: string;
  /** The cause and the remedy. */
  reason: string;
  /** The line at fault, counted from 1, if the input was text. */
  line?: number | null;
  /** The lines to run, if the input lacks what their output would give. */
  commands?: Command[];
  /** The table as far as it could be read, if the input was one. */
  table?: TableReading | null;
}

/** A refusal of bad input, or a failure of the solver itself. */
export class DiskfitError extends Error implements Problem {
  override readonly name = "DiskfitError";
  readonly code: string;
  readonly path: string;
  readonly reason: string;
  readonly line: number | null;
  readonly commands: Command[];
  readonly table: TableReading | null;

  constructor({ code, path, reason, line = null, commands = [], table = null }: Problem) {
    const toRun = commands.map(({ purpose, command }) => `\n\n${purpose}:\n${command}`).join("");
    super(`${path ? `${path}: ` : ""}${reason}${toRun}`);
    this.code = code;
    this.path = path;
    this.reason = reason;
    this.line = line;
    this.commands = commands;
    this.table = table;
  }
}

export const refusal = (code: string, reason: string): DiskfitError => new DiskfitError({ code, path: "", reason });

/** Whether it is a {@link DiskfitError}, or the plain `Error` of that name which the module throws. */
export const isRefusal = (thrown: unknown): thrown is Problem =>
  thrown instanceof Error && thrown.name === "DiskfitError";

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const crash = (cause: unknown): DiskfitError =>
  refusal("crashed", `The solver stopped (${messageOf(cause)}) and has been restarted. Your input is kept.`);

export const asDiskfitError = (error: unknown): DiskfitError => (error instanceof DiskfitError ? error : crash(error));

/** An `Error` loses its own fields between threads. */
export const problemOf = ({ name: _, ...problem }: DiskfitError): Problem => problem;

/** Whether the same input may well succeed on another try. */
export const mayPass = ({ code }: Problem): boolean => code === "crashed" || code === "unavailable";
