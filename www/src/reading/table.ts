// How a table was read, with a control on each thing that was decided.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type {
  ColumnRole,
  TableAnswer,
  TableDoubt,
  TableKind,
  TableOptions,
  TableReading,
  TableRow,
} from "../../generated/table.js";
import { type Choices, selectField } from "../ui/fields.js";
import { count, counted } from "../ui/format.js";
import { actions, button, type Content, hint, note } from "../ui/parts.js";

export interface Shown {
  table: TableReading;
  /** The corrections so far. */
  options: TableOptions;
  /** The first says in words what the table shows. */
  notes: string[];
  /** Why the table was refused, if it was. */
  refusal?: string;
  dismiss: Content;
  /** Reads the same input again. */
  correct(options: TableOptions): void;
}

const KINDS: Record<TableKind, string> = {
  btrfs: "btrfs disks",
  partitions: "Partitions to add",
  disks: "Servers with slots",
  colors: "Items to place",
  nodes: "Nodes with storage",
  shards: "Items with sizes and copies",
  layout: "Today’s layout",
};

const ROLES: Record<ColumnRole, string> = {
  name: "Name",
  size: "Size",
  count: "How many",
  total: "Row total",
  used: "Used",
  unit: "Unit",
  slots: "Slots",
  load: "Load limit",
  demand: "Demand",
  disk: "Disk",
  color: "Item",
  type: "Type",
  copies: "Copies",
  zone: "Zone",
  drain: "Drain",
  unused: "Not used",
};

const CODE_PAGES: Record<string, string> = {
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-874": "Thai",
  GBK: "Chinese, simplified",
  Big5: "Chinese, traditional",
  Shift_JIS: "Japanese",
  "EUC-KR": "Korean",
};

/** What the user calls a row of the table, and a column. */
const nounsOf = ({ across, records }: TableReading) =>
  across ? (["Column", "Row"] as const) : ([records ? "Record" : "Line", "Column"] as const);

const isCandidate = ({ question }: TableReading, column: number): boolean =>
  question?.candidates.includes(column) ?? false;

const UNSET = [undefined, "Choose…"] as const;

function menus({ table, options, correct }: Shown): Content {
  const menu = (label: string, key: keyof TableOptions, value: unknown, choices: Choices, kept = options) =>
    selectField(label, { path: `reading-${key}`, value, set: (value) => correct({ ...kept, [key]: value }) }, choices);
  const { sheets, encoding, kind } = table;
  const plain = (values: string[]): Choices => values.map((value) => [value, value]);
  const codePages = Object.keys({ ...CODE_PAGES, [encoding ?? "GBK"]: "" }).map(
    (name) => [name, CODE_PAGES[name] ? `${CODE_PAGES[name]} (${name})` : name] as const,
  );
  const marks: Choices = [UNSET, [".", "Point: 1.500 is 1½"], [",", "Comma: 1,500 is 1½"]];
  const kinds: Choices = [...(kind ? [] : [UNSET]), ...Object.entries(KINDS)];
  // Another sheet shares no correction with this one, and another kind has other roles.
  return html`<div class="field-row">
    ${sheets.length > 1 ? menu("Sheet", "sheet", table.sheet, plain(sheets), {}) : nothing}
    ${table.columns.length > 0 ? menu("This table lists", "kind", kind ?? undefined, kinds, { ...options, columns: [] }) : nothing}
    ${table.needs_unit ? menu("Sizes are in", "unit", options.unit, [UNSET, ...plain(["TB", "TiB", "GB", "GiB", "MB", "MiB", "KiB", "sectors"])]) : nothing}
    ${table.needs_decimal ? menu("Decimal mark", "decimal", options.decimal, marks) : nothing}
    ${encoding ? menu("Names are in", "encoding", encoding, codePages) : nothing}
  </div>`;
}

function roleMenu({ table, options, correct }: Shown, column: number): Content {
  // The column that had the role takes this one's, so that two columns change places in one step.
  const set = (role: unknown) => {
    const freed = table.columns[column] ?? "unused";
    const isShared = role === "unused";
    const columns = table.columns.map((old, i) => (i === column ? role : old === role && !isShared ? freed : old));
    correct({ ...options, kind: table.kind, columns: columns as ColumnRole[] });
  };
  return selectField(
    `Role of ${table.headings[column] || `column ${column + 1}`}`,
    { path: `reading-role-${column}`, value: table.columns[column], set },
    table.roles.map((role) => [role, role === "unused" && isCandidate(table, column) ? UNSET[1] : ROLES[role]]),
    { bare: true },
  );
}

function rowOf({ table, options, correct }: Shown, { line, cells, left_out }: TableRow): TemplateResult {
  const toggle = () => {
    const [keep, skip] = [options.keep, options.skip].map((lines) => lines?.filter((other) => other !== line) ?? []);
    (left_out ? keep : skip)?.push(line);
    correct({ ...options, keep, skip });
  };
  const look = (column: number) =>
    isCandidate(table, column) ? "is-candidate" : table.columns[column] === "unused" ? "is-unused" : "";
  return html`<tr class=${left_out ? "is-left-out" : ""}>
    <th scope="row" class="is-text"><label class="check"><input type="checkbox" aria-label="Read ${nounsOf(table)[0].toLowerCase()} ${line}"
      .checked=${live(!left_out)} @change=${toggle}>${count(line)}${left_out ? html`<span class="why">${left_out}</span>` : nothing}</label></th>
    ${cells.map((cell, i) => html`<td class="is-text ${look(i)}">${cell}</td>`)}
  </tr>`;
}

function grid(shown: Shown): Content {
  const { table } = shown;
  if (table.columns.length === 0) return nothing;
  const [rowNoun, columnNoun] = nounsOf(table);
  const heading = (text: string, column: number) =>
    html`<th scope="col" class="is-text ${isCandidate(table, column) ? "is-candidate" : ""}"><div class="heading">${text || `${columnNoun} ${column + 1}`}</div>${table.kind ? roleMenu(shown, column) : nothing}</th>`;
  const hidden = table.rows_read + table.rows_left_out - table.rows.length;
  return html`<div class="scroller" tabindex="0" role="group" aria-label="The table as it was read"><table>
      <thead><tr><th scope="col" class="is-text">${rowNoun}</th>${table.headings.map(heading)}</tr></thead>
      <tbody>${table.rows.map((row) => rowOf(shown, row))}</tbody>
    </table></div>
    ${hidden > 0 && !shown.refusal ? hint(`And ${counted(hidden, "more row")}.`) : nothing}`;
}

/** One button for each way to read the table. Each says what it comes to. */
const answerButtons = (answers: TableAnswer[], correct: Shown["correct"]): Content =>
  answers.length > 0
    ? html`<div class="actions corrections">${answers.map(({ label, options }) => button(label, () => correct(options)))}</div>`
    : nothing;

export const corrections = (doubt: TableDoubt, correct: Shown["correct"]): Content =>
  answerButtons(doubt.corrections, correct);

function headline({ table, notes, refusal, correct }: Shown): Content {
  if (table.question)
    return html`<p><strong>${refusal}</strong> The table is not used until you choose.</p>${answerButtons(table.question.answers, correct)}`;
  if (refusal) return html`<p>If the table is right, correct how it is read.</p>`;
  const leftOut = table.rows_left_out > 0 ? ` Left out ${counted(table.rows_left_out, "row")}.` : "";
  return html`<p><strong>Read ${table.total}.</strong>${leftOut} ${notes.slice(1).join(" ")}</p>`;
}

/** On a phone the table stays folded, so that the answer is not pushed off the screen. */
const isRoomy = (): boolean => matchMedia("(min-width: 700px)").matches;

export function tableReading(shown: Shown): TemplateResult {
  const { table, refusal, dismiss, options, correct } = shown;
  const isCorrected = Object.keys(options).length > 0;
  const needsEyes = Boolean(refusal) || isCorrected;
  return html`<div class="reading">${note(table.question ? "warning" : "info", [
    refusal && !table.question ? nothing : dismiss,
    headline(shown),
    html`<details class="more" .open=${needsEyes || isRoomy()}><summary>${table.question ? "The first rows" : "How it was read"}</summary>
      <div class="stack">${menus(shown)}${grid(shown)}
        ${isCorrected ? actions(button("Undo my corrections", () => correct({}), { look: "quiet" })) : nothing}</div></details>`,
  ])}</div>`;
}
