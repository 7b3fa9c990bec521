import { html, nothing, type TemplateResult } from "lit";
import { type Cell, downloadCsv } from "./download.js";
import { count } from "./format.js";
import { paged } from "./pages.js";
import { actions, button, type Content } from "./parts.js";

export interface Column<T> {
  title: string;
  /** The plain value, for the CSV. A column without one is left out of it. */
  value?(row: T, index: number): Cell;
  /** What the page shows, if not the value. */
  show?(row: T, index: number): Content;
  /** Text sits left, and figures right. The first column is always text. */
  text?: boolean;
}

export interface Table<T> {
  label: string;
  /** The first column names the row. */
  columns: readonly Column<T>[];
  rows: readonly T[];
  /** A file name, to offer the table as CSV. */
  csv?: string;
  /** Marks a row as the current or the best. */
  marked?(row: T, index: number): boolean;
  pageSize?: number;
}

function shown<T>(column: Column<T>, row: T, index: number): Content {
  if (column.show) return column.show(row, index);
  const value = column.value?.(row, index);
  return typeof value === "number" ? count(value) : (value ?? "–");
}

/** A table of results. It scrolls within itself when narrow, and turns pages when long. */
export function dataTable<T>({ label, columns, rows, csv, marked, pageSize = 20 }: Table<T>): TemplateResult {
  const align = (column: Column<T>, i: number) => (column.text || i === 0 ? "is-text" : "");
  const line = (row: T, index: number) =>
    html`<tr aria-current=${marked?.(row, index) ? "true" : nothing}>${columns.map((column, i) =>
      i === 0
        ? html`<th scope="row" class="is-text">${shown(column, row, index)}</th>`
        : html`<td class=${align(column, i)}>${shown(column, row, index)}</td>`,
    )}</tr>`;
  const draw = (from: number, to: number) => html`<div class="scroller" tabindex="0" role="group" aria-label=${label}>
    <table aria-label=${label}>
      <thead><tr>${columns.map((column, i) => html`<th scope="col" class=${align(column, i)}>${column.title}</th>`)}</tr></thead>
      <tbody>${rows.slice(from, to).map((row, i) => line(row, from + i))}</tbody>
    </table></div>`;
  const save = (name: string) => {
    const plain = columns.filter((column) => column.value);
    downloadCsv(name, [plain.map(({ title }) => title), ...rows.map((row, i) => plain.map((c) => c.value?.(row, i)))]);
  };
  return html`<div class="table">${paged({ total: rows.length, size: pageSize, label: `rows of ${label}`, draw })}
    ${csv ? actions(button("CSV", () => save(csv), { icon: "download", look: "quiet", name: `Download CSV: ${label}` })) : nothing}</div>`;
}
