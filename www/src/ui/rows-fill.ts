// Pasting rows into a cell of an editable list. Rust cuts the text into values; this finds the cell and puts them in.
import type { FillTarget } from "../../generated/table.js";

/** The fields to set in one row. `null` empties one, and the empty key stands for a row that is a bare value. */
export type PastedRow = Record<string, unknown>;

export interface EditedCell {
  target: FillTarget;
  fill(rows: PastedRow[]): void;
}

export interface CellPaste {
  text: string;
  cell: EditedCell;
}

/** What an editable list offers to a paste. */
export interface Fillable extends Element {
  readonly path: string;
  fillFrom(index: number, rows: PastedRow[]): void;
}

interface Field {
  /** The row's index, and the field's name in it. */
  index: number;
  key: string;
  control: HTMLInputElement | HTMLSelectElement;
}

/** A drawn row's fields, from the left. A control's id is the path of its value, so the view need not list them. */
export function fieldsOf(row: Element, path: string): Field[] {
  const controls = row.querySelectorAll<Field["control"]>("input[id]:not(.row-below *), select[id]:not(.row-below *)");
  return [...controls].flatMap((control) => {
    const [, index, key = ""] = /^\[(\d+)\]\.?(\w*)$/.exec(control.id.slice(path.length)) ?? [];
    return index && control.id.startsWith(path) ? [{ index: Number(index), key, control }] : [];
  });
}

/** The cell of an editable list that `origin` is in, if any. */
export function cellAt(origin: unknown): EditedCell | undefined {
  if (!(origin instanceof Element)) return undefined;
  const [list, row] = [origin.closest<Fillable>("diskfit-rows"), origin.closest(".row")];
  const fields = list && row ? fieldsOf(row, list.path) : [];
  const column = fields.findIndex(({ control }) => control.closest(".field")?.contains(origin));
  const focused = fields[column];
  if (!list || !focused) return undefined;
  const described = fields.map(({ key, control }) => ({
    key,
    is_number: control.inputMode === "decimal",
    unit: control.closest(".size")?.querySelector("select")?.value || undefined,
  }));
  return { target: { list: list.path, fields: described, column }, fill: (rows) => list.fillFrom(focused.index, rows) };
}

/** A row with the pasted fields in place of its own. */
export function filled<T>(item: T, pasted: PastedRow): T {
  if ("" in pasted) return (pasted[""] ?? item) as T;
  if (typeof item !== "object") return item;
  return Object.fromEntries(Object.entries({ ...item, ...pasted }).filter(([, value]) => value !== null)) as T;
}
