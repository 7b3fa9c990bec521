// From what crosses between threads to what views and programs use.
import type { Job, PackedInstance, PackedResult, Table } from "./jobs.js";
import { fromJsonText } from "./json.js";

const tablesOf = new WeakMap<object, Table[]>();

function recordsOf({ columns, labels }: Table): Record<string, unknown>[] {
  const labelsOf = new Map(labels);
  const readers = columns.map(([key, values]) => ({ key, values, names: labelsOf.get(key) }));
  return Array.from({ length: columns[0]?.[1].length ?? 0 }, (_, row) => {
    const record: Record<string, unknown> = {};
    for (const { key, values, names } of readers) record[key] = names ? names[values[row] as number] : values[row];
    return record;
  });
}

/** The result as plain data. */
export const plainResult = ({ result, tables }: PackedResult): object =>
  Object.assign(result, Object.fromEntries(tables.map((table) => [table.field, recordsOf(table)])));

/** The result with each long list made only when it is first read. A million records take most of a second. */
export function lazyResult({ result, tables }: PackedResult): object {
  tablesOf.set(result, tables);
  for (const table of tables) {
    const keep = (value: unknown) => {
      Object.defineProperty(result, table.field, { value, writable: true });
      return value;
    };
    Object.defineProperty(result, table.field, { get: () => keep(recordsOf(table)), set: keep });
  }
  return result;
}

type ListsIn<R> = { [F in keyof R]: R[F] extends object[] ? F : never }[keyof R] & string;
type KeysIn<List> = List extends (infer Item)[] ? keyof Item & string : never;

/** One key of every record in a result's long list, without making the records. For the page's results only. */
export function columnOf<R extends object, F extends ListsIn<R>>(result: R, field: F, key: KeysIn<R[F]>): Float64Array {
  const table = tablesOf.get(result)?.find((table) => table.field === field);
  const column = table?.columns.find(([name]) => name === key)?.[1];
  if (!column) throw new Error(`${field}.${key} did not come as a table`);
  return column;
}

/** A job's outcome, with its instance parsed or its result put together. */
export function unpacked(op: Job["op"], outcome: unknown, resultOf: (packed: PackedResult) => object): unknown {
  if (op === "solve") return resultOf(outcome as PackedResult);
  if (op === "ask" || op === "check_length") return outcome;
  const { json, ...others } = outcome as PackedInstance;
  if (op === "fill") return JSON.parse(json);
  return op === "read" ? { instance: fromJsonText(json), ...others } : fromJsonText(json);
}
