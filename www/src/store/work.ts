// The user's work, as plain data that is never changed in place.
import type { Instance, Kind } from "../api/types.js";

/** What a view holds beside its instance: the open panel, a player's position, a field that is no part of the instance. */
export type State = Readonly<Record<string, unknown>>;

export interface Document {
  /** As typed, so it may be refused. It has no `view`. */
  readonly instance: Instance;
  /** The latest form of this instance that had a result. */
  readonly accepted?: Instance;
  readonly state: State;
}

/** The way back from one thing that the user did. */
export interface Step {
  /** The kind to show afterwards. */
  readonly kind: Kind;
  /** The documents to put back. Each state has only the keys to put back, with `undefined` for one to remove. */
  readonly documents: readonly Document[];
}

export interface Work {
  /** The kind in view, and then the others that have been, the latest first. */
  readonly recent: readonly [Kind, ...Kind[]];
  /** A kind that is absent is still on its first example. */
  readonly documents: Readonly<Partial<Record<Kind, Document>>>;
  /** In both lists, the next step to take is the last. */
  readonly past: readonly Step[];
  readonly future: readonly Step[];
}

export const NO_WORK: Work = { recent: ["btrfs"], documents: {}, past: [], future: [] };
