import type { Asking, MethodName, Timing } from "../../../generated/files.js";
import type { Instance } from "../../api/types.js";
import type { Scene } from "../view.js";
import { METHODS } from "./names.js";
import type { QuizState } from "./quiz-round.js";

/** A link or a field may put anything in what is `unknown`, so read those through the functions below. */
export interface State extends QuizState {
  /** The methods on show. */
  methods?: unknown;
  /** Unset at the end of the workload, so that the maps follow an edit. */
  step?: unknown;
  /** The file selected in the maps. */
  file?: unknown;
  /** "transfers" if the quiz asks for reads and writes, and not for blocks. */
  asking?: unknown;
  /** What an exercise gives for the sums, as typed. */
  fileSize?: unknown;
  diskSize?: unknown;
  entryBits?: unknown;
  copies?: unknown;
  oneIsUsed?: unknown;
  /** Set while the holes are being clicked. `free` is the blocks that the last click left, which it wrote as `text`. */
  holes?: { text?: string; free?: readonly number[] };
  /** What the buttons that add an operation use. */
  bytes?: unknown;
  target?: unknown;
  blocks?: unknown;
  offset?: unknown;
  place?: unknown;
  /** The user’s own trace, put aside while the workload is generated. */
  kept?: string;
  /** The trace last written out from the generator, which is not worth keeping. */
  written?: string;
  /** It has no rows while it runs. */
  timing?: { of: Instance<"files">; rows?: Timing[] };
}

export type FilesScene = Scene<"files", State>;

export const isWhole = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** In their usual order, and never none. */
export function chosenMethods({ methods }: State): MethodName[] {
  const chosen = METHODS.filter((method) => Array.isArray(methods) && methods.includes(method));
  return chosen.length > 0 ? chosen : ["contiguous", "fat"];
}

export const askingIn = ({ asking }: State): Asking => (asking === "transfers" ? asking : "blocks");

export const stepIn = ({ step }: State, last: number): number => (isWhole(step) ? Math.min(step, last) : last);

export const selectedFile = ({ file }: State): number | undefined =>
  isWhole(file) && file < 2 ** 32 ? file : undefined;
