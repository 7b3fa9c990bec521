import { html, nothing, type TemplateResult } from "lit";
import type { Binding } from "./fields.js";
import { paged, range } from "./pages.js";
import { button, type Content } from "./parts.js";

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
  /** Replaces the plain removal, for lists whose indexes are used elsewhere. */
  remove?(index: number): void;
  pageSize?: number;
}

/** An editable list: a row of fields for each item, with Add and Remove. */
export function rowsEditor<T>(rows: Rows<T>): TemplateResult {
  const { list, noun, columns } = rows;
  const items = (list.value ?? []) as T[];
  const grid = `grid-template-columns: ${columns.map(([, width]) => `minmax(0, ${width})`).join(" ")} 28px`;
  const remove = (index: number, event: Event) => {
    // The last row's button is about to go, and the focus with it.
    const editor = (event.target as Element).closest(".rows");
    if (index === items.length - 1) editor?.querySelector<HTMLElement>(":scope > .button")?.focus();
    if (rows.remove) rows.remove(index);
    else list.set(items.toSpliced(index, 1));
  };
  const row = (index: number) => {
    const item = items[index] as T;
    const below = rows.below?.(index, item);
    return html`<div class="row" .style=${grid}>${rows.cells(index, item)}
      ${button(`Remove ${noun} ${index + 1}`, (event) => remove(index, event), { icon: "close", look: "icon" })}
      ${below ? html`<div class="row-below">${below}</div>` : nothing}</div>`;
  };
  const fault = rows.faultAt?.startsWith(`${list.path}[`) ? rows.faultAt.slice(list.path.length + 1) : undefined;
  return html`<div class="rows">
    ${items.length > 0 ? html`<div class="row is-heading" aria-hidden="true" .style=${grid}>${columns.map(([heading]) => html`<span>${heading}</span>`)}</div>` : nothing}
    ${paged({
      total: items.length,
      size: rows.pageSize ?? 12,
      label: `${noun}s`,
      reveal: fault === undefined ? undefined : Number.parseInt(fault, 10),
      followsGrowth: true,
      draw: (from, to) => range(from, to).map(row),
    })}
    ${list.error ? html`<div class="field is-invalid"><div class="message">${list.error}</div></div>` : nothing}
    ${button(`Add ${noun}`, () => list.set([...items, rows.create(items.at(-1))]), { icon: "add", look: "quiet" })}
  </div>`;
}
