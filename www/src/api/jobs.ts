// What the modules can be asked to do, and what each job gives back. All of it can pass between threads.
import type { FillTarget, TableOptions } from "../../generated/table.js";
import type { ModelName } from "./modules.js";

export interface ReadJob {
  op: "read";
  input: string | Uint8Array | Blob;
  name?: string;
  into?: string;
  /** The kind in view. It settles what an input is about where that is open, as the kind of `into` does without it. */
  tab?: string;
  choice?: number;
  table?: TableOptions;
}

/**
 * Instances and questions are JSON text. `solve` and `ask` concern the last instance given, if they bring none. `check`
 * and `open_link` give an instance that is well formed, and in today's form. `check_length` refuses a length past the limit. `fill` gives the rows in a
 * text that was pasted into a cell.
 */
export type Job =
  | { op: "solve"; module: ModelName; instance?: string }
  | { op: "ask"; module: ModelName; instance?: string; question: string }
  | { op: "check"; instance: string }
  | { op: "open_link"; link: string }
  | { op: "check_length"; bytes: number }
  | { op: "fill"; text: string; target: FillTarget }
  | ReadJob;

/** A list of records that was taken out of a result's `field`, as one typed array for each of the records' keys. */
export interface Table {
  field: string;
  columns: [key: string, values: Float64Array][];
  /** For a column that holds indexes and not numbers, what they stand for. */
  labels: [key: string, labels: (string | null)[]][];
}

export interface PackedResult {
  result: object;
  tables: Table[];
}

/** An instance's text, and whatever else the job found out about it. */
export interface PackedInstance {
  json: string;
}

export type Progress = (partial: PackedResult) => void;
