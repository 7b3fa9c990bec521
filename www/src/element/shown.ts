// An instance's `view`: the open panel, and the part of a view's state that a link carries.
//
// The page keeps it apart from the instance, so that moving a slider solves nothing again and is no step to undo.
// The two are joined wherever an instance leaves: in a link, a file, the address and the element's property.
import { jsonOf, rememberJson } from "../api/json.js";
import type { Instance, Kind } from "../api/types.js";
import type { View } from "../views/view.js";

export type Shown = Readonly<Record<string, unknown>>;

const bare = new WeakMap<Instance, Instance>();
const joined = new WeakMap<Instance, { shown: Shown; whole: Instance }>();

/** The instance without its `view`. The same object each time, since results are kept by identity. */
export function withoutView(instance: Instance): Instance {
  if (!("view" in instance)) return instance;
  const { view: _, ...others } = instance;
  if (!bare.has(instance)) bare.set(instance, others as Instance);
  return bare.get(instance) as Instance;
}

export function withView(instance: Instance, shown: Shown): Instance {
  if (Object.keys(shown).length === 0) return instance;
  const last = joined.get(instance);
  if (last?.shown === shown) return last.whole;
  const whole = { ...instance, view: shown };
  // Splicing the text spares a long trace from being written out at every step.
  rememberJson(whole, `${jsonOf(instance).trimEnd().slice(0, -1)},"view":${JSON.stringify(shown)}}`);
  joined.set(instance, { shown, whole });
  return whole;
}

const isScalar = (value: unknown): boolean => ["number", "string", "boolean"].includes(typeof value);

/** A link may hold anything, so a value counts only if it is of the same sort as the one that it replaces. */
function fits(value: unknown, initial: unknown): boolean {
  if (Array.isArray(value)) return (initial === undefined || Array.isArray(initial)) && value.every(isScalar);
  return isScalar(value) && (initial === undefined || typeof value === typeof initial);
}

export function stateFrom({ initialState, shared = [] }: View<Kind>, shown: Shown): object {
  const given = shared.filter((key) => fits(shown[key], initialState[key]));
  return { ...initialState, ...Object.fromEntries(given.map((key) => [key, shown[key]])) };
}

/** Only what differs from the start, so that a plain instance keeps a plain link. */
export function shownOf({ initialState, shared = [] }: View<Kind>, state: object, panel: string | undefined): Shown {
  const differs = (key: never) =>
    state[key] !== undefined && JSON.stringify(state[key]) !== JSON.stringify(initialState[key]);
  return { ...(panel && { panel }), ...Object.fromEntries(shared.filter(differs).map((key) => [key, state[key]])) };
}
