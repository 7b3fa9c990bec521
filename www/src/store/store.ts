// A document for each kind, one history of edits, and the actions that change them. Nothing else does.
import { jsonOf } from "../api/json.js";
import type { Instance, Kind } from "../api/types.js";
import { type Document, NO_WORK, type State, type Step, type Work } from "./work.js";

export type Action =
  /** Brings a kind into view. */
  | { type: "show"; kind: Kind }
  /** Changes an instance, or some keys of a state, as a step to undo. `field` names the field that is being typed in. */
  | { type: "edit"; kind: Kind; instance?: Instance; state?: State; field?: string }
  /** Changes some keys of a state, as moving a slider does. It is no step to undo. */
  | { type: "look"; kind: Kind; state: State }
  /** Replaces a whole document with an example, a paste or a link, as a step to undo. */
  | { type: "open"; instance: Instance; state: State }
  /** Begins or ends a drag. All the edits of one are one step, however long it takes. */
  | { type: "drag"; isOn: boolean }
  /** Records that an instance has a result. */
  | { type: "accept"; instance: Instance }
  | { type: "undo" | "redo" }
  /** Replaces all the work. */
  | { type: "restore"; work: Work };

const MOST_STEPS = 200;
/** Keystrokes in one field that are fewer milliseconds apart than this are one step. */
const TYPING_PAUSE = 1000;

const defined = (state: State): State =>
  Object.fromEntries(Object.entries(state).filter(([, value]) => value !== undefined));

const picked = (state: State, keys: State): State =>
  Object.fromEntries(Object.keys(keys).map((key) => [key, state[key]]));

const isSame = (one: unknown, other: unknown): boolean =>
  one === other || (one instanceof Object && other instanceof Object && jsonOf(one) === jsonOf(other));

/** The step, made to put back one more document. What it held already is older, and wins. */
function including(step: Step, later: Document): Step {
  const earlier = step.documents.find(({ instance }) => instance.kind === later.instance.kind);
  const others = step.documents.filter((document) => document !== earlier);
  const merged = earlier ? { ...earlier, state: { ...later.state, ...earlier.state } } : later;
  return { ...step, documents: [...others, merged] };
}

export class Store {
  #work = NO_WORK;
  readonly #listeners = new Set<(action: Action) => void>();
  /** The last step was taken in this very task. One press may dispatch several actions, and is still one step. */
  #isMidStep = false;
  #typing?: { field: string; until: number };
  #isDragging = false;

  /** `exampleOf` gives the document that a kind starts with. It is asked only about kinds that are read or changed. */
  constructor(
    readonly exampleOf: (kind: Kind) => Document,
    readonly clock = () => performance.now(),
  ) {}

  get work(): Work {
    return this.#work;
  }

  get kind(): Kind {
    return this.#work.recent[0];
  }

  document(kind = this.kind): Document {
    return this.#work.documents[kind] ?? this.exampleOf(kind);
  }

  subscribe(listener: (action: Action) => void, signal?: AbortSignal): void {
    this.#listeners.add(listener);
    signal?.addEventListener("abort", () => this.#listeners.delete(listener));
  }

  dispatch(action: Action): void {
    this.#perform(action);
    for (const listener of this.#listeners) listener(action);
  }

  #perform(action: Action): void {
    switch (action.type) {
      case "show":
        this.#endStep();
        this.#show(action.kind);
        break;
      case "edit": {
        const before = this.document(action.kind);
        const { instance = before.instance, state = {}, field } = action;
        this.#step({ ...before, instance, state }, field);
        break;
      }
      case "look": {
        const change = { ...this.document(action.kind), state: action.state };
        if (this.#isMidStep) this.#joinStep(change);
        else this.#put(change);
        break;
      }
      case "open": {
        const removed = picked({}, this.document(action.instance.kind).state);
        this.#step({ instance: action.instance, state: { ...removed, ...action.state } });
        break;
      }
      case "drag":
        this.#endStep();
        this.#isDragging = action.isOn;
        break;
      case "accept": {
        const document = this.#work.documents[action.instance.kind];
        if (document?.instance === action.instance) this.#put({ ...document, accepted: action.instance });
        break;
      }
      case "undo":
        this.#travel("past", "future");
        break;
      case "redo":
        this.#travel("future", "past");
        break;
      case "restore":
        this.#endStep();
        this.#work = action.work;
    }
  }

  #show(kind: Kind): void {
    this.#work = { ...this.#work, recent: [kind, ...this.#work.recent.filter((other) => other !== kind)] };
  }

  /** Applies a change, whose state has only the keys to set, and gives the change that takes it back. */
  #put(change: Document): Document {
    const { kind } = change.instance;
    const before = this.document(kind);
    const after = { ...change, state: defined({ ...before.state, ...change.state }) };
    this.#work = { ...this.#work, documents: { ...this.#work.documents, [kind]: after } };
    return { ...before, state: picked(before.state, change.state) };
  }

  #step(change: Document, field?: string): void {
    const { kind } = change.instance;
    const before = this.document(kind);
    const isChange =
      kind !== this.kind ||
      !isSame(before.instance, change.instance) ||
      Object.keys(change.state).some((key) => !isSame(before.state[key], change.state[key]));
    const time = this.clock();
    const typed = field === undefined ? undefined : { field: `${kind} ${field}`, until: time + TYPING_PAUSE };
    const typing = this.#isDragging ? { field: "drag", until: Infinity } : typed;
    const isTypingOn = typing && typing.field === this.#typing?.field && time < this.#typing.until;
    if (isChange && !this.#isMidStep) {
      // Undo shows what it brings back. If there was nothing, it returns to where the user came from.
      const step = { kind: this.#work.documents[kind] ? kind : this.kind, documents: [] };
      if (!isTypingOn) this.#work = { ...this.#work, past: [...this.#work.past, step].slice(-MOST_STEPS), future: [] };
      this.#typing = typing;
      this.#isMidStep = true;
      queueMicrotask(() => {
        this.#isMidStep = false;
      });
    }
    if (this.#isMidStep) this.#joinStep(change);
    else this.#put(change);
    this.#show(kind);
  }

  #joinStep(change: Document): void {
    const back = this.#put(change);
    const { past } = this.#work;
    this.#work = { ...this.#work, past: past.with(-1, including(past.at(-1) as Step, back)) };
  }

  #endStep(): void {
    this.#isMidStep = false;
    this.#typing = undefined;
  }

  #travel(from: "past" | "future", to: "past" | "future"): void {
    const step = this.#work[from].at(-1);
    if (!step) return;
    this.#endStep();
    const documents = step.documents.map((change) => this.#put(change));
    const back = { kind: documents.at(-1)?.instance.kind ?? step.kind, documents };
    this.#work = { ...this.#work, [from]: this.#work[from].slice(0, -1), [to]: [...this.#work[to], back] };
    this.#show(step.kind);
  }
}
