// The command's flags for correcting how a table is read.
import type { ColumnRole, TableKind, TableOptions, TableReading } from "../../generated/table.js";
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
};

export const tableHelp = [
  "  --as KIND                  what it lists: btrfs, disks, colors, layout or partitions",
  "  --columns ROLE,…           each column's role: name, size, count, total, used, unit, slots, load, demand,",
  "                             disk, color, type or unused",
  "  --keep LINE,…              read these lines, although they look like totals or headings",
  "  --skip LINE,…              leave these lines out",
  "  --unit UNIT                the unit of sizes that have none, such as TB",
  "  --decimal MARK             the decimal mark: . or ,",
  "  --sheet NAME               the sheet of an .xlsx or .ods file",
  "  --encoding NAME            the code page of a file that is not Unicode, such as windows-1251",
];

function linesIn(flag: string, value: string): number[] {
  if (!/^\d{1,9}(,\d{1,9})*$/.test(value)) throw refusal("invalid", `--${flag} takes line numbers, such as 4,9.`);
  return value.split(",").map(Number);
}

/** The module checks the words, so that the command and the API refuse alike. */
function withFlag(options: TableOptions, flag: string, value: string): TableOptions {
  if (flag === "as") return { ...options, kind: value as TableKind };
  if (flag === "keep" || flag === "skip")
    return { ...options, [flag]: [...(options[flag] ?? []), ...linesIn(flag, value)] };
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

function flagsFor({ kind, columns, keep, skip }: TableOptions): string {
  const flags = Object.entries({ as: kind, columns, keep, skip }).filter(([, value]) => value?.length);
  return flags.map(([flag, value]) => `--${flag} ${value}`).join(" ");
}

/** The table's open question, with the flags that give each answer. */
export const tableQuestion = (table: TableReading | null): string[] =>
  table?.question
    ? [table.question, ...table.answers.map(({ label, options }) => `  ${flagsFor(options)}\n      ${label}`)]
    : [];
