// What the store needs from the views: the example that a kind starts on, and the state that an instance brings.
import { jsonOf } from "../api/json.js";
import type { Instance, Kind } from "../api/types.js";
import type { Action, Store } from "../store/store.js";
import type { Document, State } from "../store/work.js";
import { loadView, viewOf } from "../views/index.js";
import { documentOf, withoutView } from "./shown.js";

type Opening = Extract<Action, { type: "open" }>;

/** Only for a kind whose view has been loaded. */
export function firstExample(kind: Kind): Document {
  const document = documentOf(viewOf(kind), viewOf(kind).examples[0].instance);
  return { ...document, accepted: document.instance };
}

/** It goes by what the instance holds, so an example that came through a link or a reload is still one. */
export async function isExample(instance: Instance): Promise<boolean> {
  await loadView(instance.kind);
  const view = viewOf(instance.kind);
  const isSame = (example: Instance) => jsonOf(withoutView(example)) === jsonOf(instance);
  return view.examples.some((example) => isSame(example.instance)) || Boolean(view.readsAfresh?.(instance));
}

/** The action that opens an instance, whose view has been loaded. `kept` is the state for one that brings none. */
export function opening(whole: Instance, kept: State = {}): Opening {
  const { instance, state } = documentOf(viewOf(whole.kind), whole);
  return { type: "open", instance, state: whole.view ? state : kept };
}

/** The same for an example or a paste. What is pinned stays, since the new instance is what it is to be compared with. */
export function openingBeside(store: Store, whole: Instance, kept: State = {}): Action {
  const [action, { pinned }] = [opening(whole, kept), store.document(whole.kind).state];
  return { ...action, state: { pinned, ...action.state } };
}
