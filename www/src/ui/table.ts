import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define } from "./define.js";
import { type Cell, downloadCsv } from "./download.js";
import { count } from "./format.js";
import { paged, range } from "./pages.js";
import { actions, button, type Content } from "./parts.js";
import { Searchable } from "./search.js";

export interface Column<T> {
  title: string;
  /** The plain value, for the CSV, the search and the sort. A column without one is left out of them. */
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
  /** A typed array will do, for a list too long to make records of. */
  rows: ArrayLike<T>;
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

class DataTable<T> extends Searchable {
  static override properties = { ...Searchable.properties, table: {} };
  declare table: Table<T>;

  protected get length(): number {
    return this.table.rows.length;
  }

  protected valuesOf(row: number): unknown[] {
    return this.table.columns.map((column) => column.value?.(this.table.rows[row] as T, row));
  }

  get #isLong(): boolean {
    const { pageSize = 20, columns } = this.table;
    return this.length > pageSize && columns.some((column) => column.value);
  }

  override willUpdate(changes: PropertyValues<this>): void {
    const before = changes.get("table") ?? this.table;
    if (!this.#isLong || before.label !== this.table.label) this.showAll();
    else if (changes.has("query") || changes.has("sort") || before.rows !== this.table.rows) this.arrange();
  }

  /** The whole table, whatever the search hides. */
  #save(name: string): void {
    const plain = this.table.columns.filter((column) => column.value);
    const rows = Array.from(this.table.rows, (row, i) => plain.map((column) => column.value?.(row, i)));
    downloadCsv(name, [plain.map(({ title }) => title), ...rows]);
  }

  override render(): TemplateResult {
    const { label, columns, rows, csv, marked, pageSize = 20 } = this.table;
    const align = (column: Column<T>, i: number) => (column.text || i === 0 ? "is-text" : "");
    const heading = (column: Column<T>, i: number) =>
      html`<th scope="col" class=${align(column, i)} aria-sort=${this.direction(i) ?? nothing}>${
        this.#isLong && column.value ? this.sortButton(i, column.title) : column.title
      }</th>`;
    const line = (place: number) => {
      const index = this.rowAt(place);
      const row = rows[index] as T;
      return html`<tr aria-current=${marked?.(row, index) ? "true" : nothing}>${columns.map((column, i) =>
        i === 0
          ? html`<th scope="row" class="is-text">${shown(column, row, index)}</th>`
          : html`<td class=${align(column, i)}>${shown(column, row, index)}</td>`,
      )}</tr>`;
    };
    const draw = (from: number, to: number) => html`<div class="scroller" tabindex="0" role="group" aria-label=${label}>
      <table aria-label=${label}>
        <thead><tr>${columns.map(heading)}</tr></thead>
        <tbody>${range(from, to).map(line)}</tbody>
      </table></div>`;
    const { shownLength: total, arrangement } = this;
    return html`<div class="table">${this.#isLong ? this.searchBox(label) : nothing}
      ${paged({ total, size: pageSize, label: `rows of ${label}`, arrangement, draw })}
      ${csv ? actions(button("CSV", () => this.#save(csv), { icon: "download", look: "quiet", name: `Download CSV: ${label}` })) : nothing}</div>`;
  }
}
define("diskfit-table", DataTable);

/** A table of results. It scrolls within itself when narrow. When long, it turns pages and can be searched and sorted. */
export const dataTable = <T>(table: Table<T>): TemplateResult => html`<diskfit-table .table=${table}></diskfit-table>`;
