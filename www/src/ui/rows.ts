import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define } from "./define.js";
import type { Binding } from "./fields.js";
import { paged, range } from "./pages.js";
import { button, type Content } from "./parts.js";
import { type Fillable, fieldsOf, filled, type PastedRow } from "./rows-fill.js";
import { Searchable } from "./search.js";

export interface Rows<T> {
  /** The list being edited. */
  list: Binding;
  /** What one row is, such as `disk`. */
  noun: string;
  /** A heading and a CSS grid width for each cell. */
  columns: readonly (readonly [heading: string, width: string])[];
  /** The fields of one row, each `bare` and with a label that names the row. */
  cells(index: number, item: T): Content[];
  /** More for one row, at its full width. */
  below?(index: number, item: T): Content;
  /** A new item, given the last one. */
  create(last: T | undefined): T;
  /** The path of the refused field, so that its page is shown. */
  faultAt?: string;
  /** Replaces the plain addition of a row. */
  add?(): void;
  /** Replaces the plain removal, for lists whose indexes are used elsewhere. */
  remove?(index: number): void;
  pageSize?: number;
}

class RowsEditor<T> extends Searchable implements Fillable {
  static override properties = { ...Searchable.properties, rows: {} };
  declare rows: Rows<T>;
  /** The field that each column edits, as last drawn. */
  #keys: string[] = [];

  get path(): string {
    return this.rows.list.path;
  }

  get #items(): T[] {
    return (this.rows.list.value ?? []) as T[];
  }

  protected get length(): number {
    return this.#items.length;
  }

  protected valuesOf(row: number): unknown[] {
    const item = this.#items[row] as Record<string, unknown>;
    const unnamed = `${this.rows.noun} ${row + 1}`;
    return this.#keys.map((key) => (key === "" ? item : (item[key] ?? (key === "name" ? unnamed : ""))));
  }

  get #fault(): number | undefined {
    const { faultAt } = this.rows;
    return faultAt?.startsWith(`${this.path}[`) ? Number.parseInt(faultAt.slice(this.path.length + 1), 10) : undefined;
  }

  get #isLong(): boolean {
    return this.length > (this.rows.pageSize ?? 12);
  }

  override willUpdate(changes: PropertyValues<this>): void {
    const before = (changes.get("rows") ?? this.rows).list.value as T[] | undefined;
    // A row must not leave or move while it is being typed in.
    const isTyping =
      Boolean(this.querySelector(".row:not(.is-heading):focus-within")) && before?.length === this.length;
    if (!this.#isLong) this.showAll();
    else if (changes.has("query") || changes.has("sort") || (before !== this.#items && !isTyping)) this.arrange();
    const fault = this.#fault;
    if (fault !== undefined && changes.has("rows") && this.order && !this.order.includes(fault)) this.showAll();
  }

  /** Overwrites the rows in view from this one down, and adds new ones past the end. */
  fillFrom(index: number, pasted: PastedRow[]): void {
    const items = [...this.#items];
    const from = this.order ? this.order.indexOf(index) : index;
    pasted.forEach((fields, i) => {
      const isNew = from + i >= this.shownLength;
      const row = isNew ? items.length : this.rowAt(from + i);
      items[row] = filled(isNew ? this.#created(items) : (items[row] as T), fields);
    });
    this.rows.list.set(items);
  }

  /** A view may name a new row after the list as it was, which would give every pasted row the same name. */
  #created(items: T[]): T {
    const item = this.rows.create(items.at(-1));
    return items.length > this.length ? filled(item, { name: null }) : item;
  }

  #remove(index: number, place: number): void {
    // The last row's button is about to go, and the focus with it.
    if (place === this.shownLength - 1) this.querySelector<HTMLElement>(".rows > .button")?.focus();
    if (this.rows.remove) this.rows.remove(index);
    else this.rows.list.set(this.#items.toSpliced(index, 1));
  }

  #add(): void {
    this.showAll();
    if (this.rows.add) this.rows.add();
    else this.rows.list.set([...this.#items, this.rows.create(this.#items.at(-1))]);
  }

  protected override arrange(): void {
    // The rows of the last drawing are still there to learn from, unless a search found none.
    const row = this.querySelector(".row:not(.is-heading)");
    if (row) this.#keys = fieldsOf(row, this.path).map(({ key }) => key);
    super.arrange();
  }

  override render(): TemplateResult {
    const { list, noun, columns, cells, below, pageSize = 12 } = this.rows;
    const grid = `grid-template-columns: ${columns.map(([, width]) => `minmax(0, ${width})`).join(" ")} 28px`;
    const row = (place: number) => {
      const index = this.rowAt(place);
      const item = this.#items[index] as T;
      const more = below?.(index, item);
      return html`<div class="row" .style=${grid}>${cells(index, item)}
        ${button(`Remove ${noun} ${index + 1}`, () => this.#remove(index, place), { icon: "close", look: "icon" })}
        ${more ? html`<div class="row-below">${more}</div>` : nothing}</div>`;
    };
    const heading = (title: string, i: number) =>
      html`<span>${this.#isLong ? this.sortButton(i, title) : title}</span>`;
    const fault = this.#fault;
    return html`<div class="rows">
      ${this.#isLong ? this.searchBox(`${noun}s`) : nothing}
      ${this.length > 0 ? html`<div class="row is-heading" aria-hidden=${this.#isLong ? nothing : "true"} .style=${grid}>${columns.map(([title], i) => heading(title, i))}</div>` : nothing}
      ${paged({
        total: this.shownLength,
        size: pageSize,
        label: `${noun}s`,
        reveal: fault === undefined ? undefined : (this.order?.indexOf(fault) ?? fault),
        followsGrowth: true,
        arrangement: this.arrangement,
        length: this.length,
        draw: (from, to) => range(from, to).map(row),
      })}
      ${list.error ? html`<div class="field is-invalid"><div class="message">${list.error}</div></div>` : nothing}
      ${button(`Add ${noun}`, () => this.#add(), { icon: "add", look: "quiet" })}
    </div>`;
  }
}
define("diskfit-rows", RowsEditor);

/**
 * An editable list: a row of fields for each item, with Add and Remove. Rows that are pasted into a cell fill down from
 * it, and a list longer than a page can be searched and sorted.
 */
export const rowsEditor = <T>(rows: Rows<T>): TemplateResult => html`<diskfit-rows .rows=${rows}></diskfit-rows>`;
