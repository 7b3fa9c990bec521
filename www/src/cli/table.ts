// The command's flags for correcting how a table is read.
import type { ColumnRole, TableAnswer, TableKind, TableOptions, TableReading } from "../../generated/table.js";
import { refusal } from "../api/error.js";

const repeatable = { type: "string", multiple: true } as const;

/** Options for `parseArgs`. */
export const tableFlags = {
  as: repeatable,
  columns: repeatable,
  keep: repeatable,
  skip: repeatable,
  unit: repeatable,
  decimal: repeatable,
  sheet: repeatable,
  encoding: repeatable,
  tables: repeatable,
  across: repeatable,
  merge: repeatable,
  fill: repeatable,
};

export const tableHelp = [
  "  --as KIND                  what it lists: btrfs, partitions, disks, colors, nodes, shards or layout",
  "  --columns ROLE,…           each column’s role: name, size, count, total, used, unit, slots, load, demand,",
  "                             copies, zone, drain, disk, color, type or unused",
  "  --keep LINE,…              read these lines, although they were left out",
  "  --skip LINE,…              leave these lines out",
  "  --unit UNIT                the unit of sizes that have none, such as TB or sectors",
  "  --decimal MARK             the decimal mark: . or ,",
  "  --sheet NAME               the sheet of an .xlsx or .ods file",
  "  --encoding NAME            the code page of a file that is not Unicode, such as windows-1251",
  "  --tables NUMBER,…          which of several tables to read, from 1",
  "  --across yes|no            the headings are in the first column",
  "  --merge yes|no             add up items of one name",
  "  --fill yes|no              an empty cell repeats the one above it",
];

function numbersIn(flag: string, value: string): number[] {
  if (!/^\d{1,9}(,\d{1,9})*$/.test(value)) throw refusal("invalid", `--${flag} takes numbers, such as 4,9.`);
  return value.split(",").map(Number);
}

function isYes(flag: string, value: string): boolean {
  if (value !== "yes" && value !== "no") throw refusal("invalid", `--${flag} takes yes or no.`);
  return value === "yes";
}

/** The module checks the words, so that the command and the API refuse alike. */
function withFlag(options: TableOptions, flag: string, value: string): TableOptions {
  if (flag === "as") return { ...options, kind: value as TableKind };
  if (flag === "across" || flag === "merge" || flag === "fill") return { ...options, [flag]: isYes(flag, value) };
  if (flag === "keep" || flag === "skip" || flag === "tables")
    return { ...options, [flag]: [...(options[flag] ?? []), ...numbersIn(flag, value)] };
  if (flag !== "columns") return { ...options, [flag]: value };
  return { ...options, columns: value.split(",").map((role) => (role.trim() || "unused") as ColumnRole) };
}

/** The options of each file, in order. A flag belongs to the file before it, or else to the first. */
export function tableOptionsOf(tokens: readonly { kind: string; name?: string; value?: string }[]): TableOptions[] {
  const tables: TableOptions[] = [];
  let files = 0;
  for (const { kind, name = "", value = "" } of tokens) {
    const at = Math.max(0, files - 1);
    if (kind === "positional") files++;
    else if (Object.hasOwn(tableFlags, name)) tables[at] = withFlag(tables[at] ?? {}, name, value);
  }
  return tables;
}

/** A sheet's name is the user's text, and may be pasted into a shell. */
const forShell = (text: string): string => (/^[\w.,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function flagsFor({ kind, ...others }: TableOptions): string {
  const written = (value: unknown) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? ""));
  const flags = Object.entries({ as: kind, ...others }).filter(([, value]) => written(value) !== "");
  return flags.map(([flag, value]) => `--${flag} ${forShell(written(value))}`).join(" ");
}

const listed = (ways: TableAnswer[]): string[] =>
  ways.flatMap(({ label, options }) => [`  ${flagsFor(options)}`, `      ${label}`]);

/** The flags that would get a refused table read. */
export function tableRemedies({ question, kind, columns }: TableReading): string[] {
  if (question) return ["Put one of these after the file’s name:", ...listed(question.answers)];
  return kind || columns.length === 0
    ? []
    : ["--as KIND says what it lists, and --columns ROLE,… what each column is."];
}

/** The other ways to read a table, with the flags that give each. The doubts themselves are in the report. */
export function tableCorrections(table: TableReading | null): string[] {
  const ways = table?.doubts.flatMap(({ corrections }) => corrections) ?? [];
  return ways.length > 0 ? ["To read it another way:", ...listed(ways)] : [];
}
