// What a kind of instance must supply to appear in the page, and what it is given in return.
import type { Problem } from "../api/error.js";
import type {
  Answer,
  Finding,
  FindingOf,
  Headline,
  Instance,
  Kind,
  Question,
  QuestionName,
  Solved,
} from "../api/types.js";
import type { Binding } from "../ui/fields.js";
import type { Content } from "../ui/parts.js";
import type { Reply } from "../ui/reply.js";
import type { Terms } from "../ui/terms.js";

/** A result in words. Rust makes all of it. */
export interface Conclusion {
  headline: Headline;
  findings: readonly Finding[];
}

export interface Example<K extends Kind> {
  title: string;
  instance: Instance<K>;
}

/** Detail under the picture. Only the open panel is drawn, so only its questions are asked. */
export interface Panel {
  /** What a link calls it, so it never changes. */
  id: string;
  title: string;
  /** It is open until the user chooses a panel. If none says so, the first is. */
  isDefault?: boolean;
  draw(): Content;
}

/** `S` is what the view remembers that is no part of the instance, such as a selection or a player's position. */
export interface Scene<K extends Kind, S extends object = object> {
  /** As typed: a field may hold text that was refused. The last good instance is in `Solved`. */
  readonly instance: Instance<K>;
  readonly problem?: Problem;
  readonly state: Readonly<S>;
  /** The result at hand is not final: it is streaming in, or an edit is still being solved. */
  readonly busy: boolean;
  /** The result at hand is the one that had streamed in when `stop` was called. */
  readonly stopped: boolean;
  /** `compact` and `picture` show only a panel that was asked for, and `picture` has no editor. */
  readonly mode: "full" | "compact" | "picture";

  /** For where the user is looking. It is no step to undo, unless the same press also makes an edit. */
  setState(changes: Partial<S> | { panel: string }): void;
  /** For what the user types or answers, as a step to undo. Typing on in one `field` is one step. */
  enter(changes: Partial<S>, field?: string): void;
  /** Opens a panel, scrolls to it and gives it the focus. */
  showPanel(id: string): void;
  /** Replaces the instance, as one step to undo. One of another kind switches to that kind. */
  edit(instance: Instance): void;
  /** A value in the instance, such as `devices[1].size`, for a field to edit. Typing in it is one step to undo. */
  bind(path: string): Binding;
  /** The same for a field that is no part of the instance. */
  bindState(key: keyof S & string): Binding;
  /** Call while drawing: asks about the last good instance, once for each new question, and draws again on the answer. */
  ask<N extends QuestionName<K>>(name: N, question: Question<K, N>): Reply<Answer<K, N>, Solved<K>>;
  /** Call on a click: asks about the last good instance. A refusal is shown to the user, and gives `undefined`. */
  request<N extends QuestionName<K>>(name: N, question: Question<K, N>): Promise<Answer<K, N> | undefined>;
  /** Ends a search, and keeps what has streamed in. */
  stop(): void;
  /** Solves the same instance again, after `stop`. */
  retry(): void;
}

export interface View<K extends Kind, S extends object = object> {
  kind: K;
  /** Tells it from the other kind in its tab. */
  title: string;
  /** The question that it answers, in a sentence or two above the editor. */
  about: string;
  /** Explained where they first appear in `about` and in the headline. */
  terms: Terms;
  /** The first is what the tab opens on. */
  examples: readonly [Example<K>, ...Example<K>[]];
  /** Restored whenever an example, a file or a link replaces the instance. */
  initialState: S;
  /** Offers a folded box to paste into, with a command to copy and what it does. Pasting elsewhere in the tab works without it. */
  paste?: { title: string; hint: Content; command?: string; purpose?: Content; extra?: Content };

  /** The keys of the state that a link carries. They come back from any link, so expect values out of range. */
  shared?: readonly (keyof S & string)[];
  /** The keys of the state that last only a moment, such as a drag. All others are saved as JSON, and outlive a reload. */
  fleeting?: readonly (keyof S & string)[];

  /** Whether a paste or a file should be read on its own, and not into this instance. */
  readsAfresh?(instance: Instance<K>): boolean;
  /** For a view whose state narrows what the words should be about. Without it, they are the result's own. */
  conclusion?(scene: Scene<K, S>, solved: Solved<K>): Conclusion;
  /** A control to draw with a finding, such as a button that mends it. */
  remedy?(finding: FindingOf<K>, scene: Scene<K, S>, solved: Solved<K>): Content;
  editor(scene: Scene<K, S>, solved: Solved<K> | undefined): Content;
  /** Every `picture()` in here and in the open panel goes into a saved picture, which is drawn without a browser. */
  picture(scene: Scene<K, S>, solved: Solved<K>): Content;
  panels(scene: Scene<K, S>, solved: Solved<K>): Panel[];
}
