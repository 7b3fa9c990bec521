// What the editor's lists of nodes and of items share.
import { amountField, type Binding, numberField } from "../../ui/fields.js";
import { binaryBytes } from "../../ui/format.js";
import type { Content } from "../../ui/parts.js";

export const bare = true;

/** A heading, a width, and the field of a row. */
export type Column = readonly [heading: string, width: string, field: (row: number) => Content];

export const parts = (columns: Column[]) => ({
  columns: columns.map(([heading, width]) => [heading, width] as const),
  cells: (row: number) => columns.map(([, , field]) => field(row)),
});

/** Bytes from a paste are shown in a handy unit, and stay exact until they are edited. A bare number is then in GiB. */
export function size(label: string, binding: Binding, inBytes: boolean, placeholder?: string): Content {
  if (!inBytes) return numberField(label, binding, { bare, placeholder });
  const value = typeof binding.value === "number" ? binaryBytes(binding.value).replace(",", "") : binding.value;
  return amountField(label, { ...binding, value }, { bare, placeholder });
}
