import type { MethodName, Timing } from "../../../generated/files.js";
import type { Instance } from "../../api/types.js";
import type { Scene } from "../view.js";

/** The numbers are as typed, so any of them may be text. */
export interface State {
  /** Unset at the end of the workload, so that the maps follow an edit. */
  step?: number;
  /** The file selected in the maps. */
  file?: unknown;
  /** What the buttons that add an operation use. */
  bytes?: unknown;
  target?: unknown;
  blocks?: unknown;
  offset?: unknown;
  /** The user’s own trace, put aside while the workload is generated. */
  kept?: string;
  /** The trace last written out from the generator, which is not worth keeping. */
  written?: string;
  /** The one method to chart, if not all. */
  charted?: MethodName;
  /** It has no rows while it runs. */
  timing?: { of: Instance<"files">; rows?: Timing[] };
}

export type FilesScene = Scene<"files", State>;

export const isWhole = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
