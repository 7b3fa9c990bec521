// The user's work: one instance of each kind, which kind is in view, and the steps to undo.
import type { Instance, Kind } from "../api/types.js";
import { viewOf } from "../views/index.js";
import { type Shown, withoutView, withView } from "./shown.js";

export interface Snapshot {
  kind: Kind;
  /** A kind that is absent is still on its first example. */
  instances: Partial<Record<Kind, Instance>>;
}

/** What outlives a reload. */
export interface Work extends Snapshot {
  views: Partial<Record<Kind, Shown>>;
}

const NOTHING_SHOWN: Shown = {};
const MOST_STEPS = 200;
/** Keystrokes in one field that are fewer milliseconds apart than this are one step. */
const TYPING_PAUSE = 1000;

export class Workspace {
  now: Snapshot = { kind: "btrfs", instances: {} };
  #past: Snapshot[] = [];
  #future: Snapshot[] = [];
  #typing?: { field: string; until: number };

  /** What each kind shows. Changing it is no step to undo. */
  views: Work["views"] = {};

  /** Without its `view`. */
  get instance(): Instance {
    return this.now.instances[this.now.kind] ?? withoutView(this.#example);
  }

  get #example(): Instance {
    return viewOf(this.now.kind).examples[0].instance;
  }

  get shown(): Shown {
    return this.views[this.now.kind] ?? this.#example.view ?? NOTHING_SHOWN;
  }

  set shown(shown: Shown) {
    this.views = { ...this.views, [this.now.kind]: shown };
  }

  get work(): Work {
    return { ...this.now, views: this.views };
  }

  /** An instance of the kind in view, as it should leave the page. */
  whole(instance = this.instance): Instance {
    return withView(instance, this.shown);
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Changing tabs is no step to undo. */
  show(kind: Kind): void {
    this.now = { ...this.now, kind };
    this.#typing = undefined;
  }

  edit(instance: Instance, typingIn?: string): void {
    const time = performance.now();
    const typingOn = this.#typing && this.#typing.field === typingIn && time < this.#typing.until;
    if (!typingOn) this.#past = [...this.#past.slice(1 - MOST_STEPS), this.now];
    this.#future = [];
    this.#typing = typingIn === undefined ? undefined : { field: typingIn, until: time + TYPING_PAUSE };
    this.now = { kind: instance.kind, instances: { ...this.now.instances, [instance.kind]: instance } };
  }

  /** Starts afresh, with nothing to undo. */
  reset(snapshot: Snapshot): void {
    this.now = snapshot;
    this.#past = [];
    this.#future = [];
    this.#typing = undefined;
  }

  undo(): void {
    this.#move(this.#past, this.#future);
  }

  redo(): void {
    this.#move(this.#future, this.#past);
  }

  #move(from: Snapshot[], to: Snapshot[]): void {
    const next = from.pop();
    if (!next) return;
    // The way back shows the kind that this step changes, even if the user has changed tabs since.
    const changed = Object.values({ ...next.instances, ...this.now.instances }).find(
      ({ kind }) => next.instances[kind] !== this.now.instances[kind],
    );
    to.push({ ...this.now, kind: changed?.kind ?? this.now.kind });
    this.now = next;
    this.#typing = undefined;
  }
}
