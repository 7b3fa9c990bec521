// An instance's `view`: the open panel, a pinned instance, and the part of a view's state that a link carries.
//
// A document keeps it apart from the instance, so that moving a slider solves nothing again and is no step to undo.
// The two are joined wherever an instance leaves: in a link, a file, the address and the element's property.
import { jsonOf, rememberJson } from "../api/json.js";
import type { Instance, Kind } from "../api/types.js";
import type { Document, State } from "../store/work.js";
import type { View } from "../views/view.js";

const bare = new WeakMap<Instance, Instance>();
const joined = new WeakMap<Instance, { shown: string; whole: Instance }>();

/** The instance without its `view`. The same object each time, since results are kept by identity. */
export function withoutView(instance: Instance): Instance {
  if (!("view" in instance)) return instance;
  const { view: _, ...others } = instance;
  if (!bare.has(instance)) bare.set(instance, others as Instance);
  return bare.get(instance) as Instance;
}

/** The instance as it should leave the page. Its `view` has only what differs from the start, for a short link. */
export function withView({ initialState, shared = [] }: View<Kind>, instance: Instance, state: State): Instance {
  const differs = (key: string) =>
    state[key] !== undefined && JSON.stringify(state[key]) !== JSON.stringify(initialState[key as never]);
  const view = Object.fromEntries(
    ["panel", "folds", "pinned", ...shared].filter(differs).map((key) => [key, state[key]]),
  );
  const shown = JSON.stringify(view);
  if (shown === "{}") return instance;
  const last = joined.get(instance);
  if (last?.shown === shown) return last.whole;
  const whole = { ...instance, view };
  // Splicing the text spares a long trace from being written out at every step.
  rememberJson(whole, `${jsonOf(instance).trimEnd().slice(0, -1)},"view":${shown}}`);
  joined.set(instance, { shown, whole });
  return whole;
}

const isScalar = (value: unknown): boolean => ["number", "string", "boolean"].includes(typeof value);

/** A link may hold anything, so a value counts only if it is of the same sort as the one that it replaces. */
function fits(value: unknown, initial: unknown): boolean {
  if (Array.isArray(value)) return (initial === undefined || Array.isArray(initial)) && value.every(isScalar);
  return isScalar(value) && (initial === undefined || typeof value === typeof initial);
}

/** An instance that comes from outside, as a document. */
export function documentOf({ kind, initialState, shared = [] }: View<Kind>, whole: Instance): Document {
  const [shown, initial]: [State, State] = [whole.view ?? {}, { ...initialState, panel: "", folds: [] }];
  const given = ["panel", "folds", ...shared].filter((key) => fits(shown[key], initial[key]));
  if ((shown.pinned as Instance | undefined)?.kind === kind) given.push("pinned");
  return { instance: withoutView(whole), state: Object.fromEntries(given.map((key) => [key, shown[key]])) };
}
