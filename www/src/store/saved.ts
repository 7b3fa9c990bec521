// The work as text, to outlive a reload.
//
// Each instance, and each value of a state, is written once however many steps hold it. A large one would stall the
// page at every save and overflow the storage, so it goes on a shelf, and the text holds its key.
import { jsonOf } from "../api/json.js";
import type { Instance } from "../api/types.js";
import type { Document, Step, Work } from "./work.js";

const FORMAT = 1;
/** A value with more characters than this is large. */
const LONGEST_IN_TEXT = 100_000;
/** The history that is saved ends where the text would pass this many characters, or the shelf this many values. */
const ROOM = { characters: 1_000_000, large: 12 };

/** A document whose values are indexes into `values`, with -1 for none. */
interface SavedDocument {
  instance: number;
  accepted: number;
  state: Record<string, number>;
}

interface SavedStep {
  kind: Step["kind"];
  documents: SavedDocument[];
}

interface Saved {
  format: number;
  id: string;
  recent: Work["recent"];
  documents: SavedDocument[];
  past: SavedStep[];
  future: SavedStep[];
  /** The shelf's key for each index whose value is there. */
  keys: Record<number, string>;
  values: unknown[];
}

export const textOf = (value: unknown): string => (value instanceof Object ? jsonOf(value) : JSON.stringify(value));

const lengthOf = (value: unknown): number => (typeof value === "string" ? value : textOf(value)).length;
const isLarge = (value: unknown): boolean => lengthOf(value) > LONGEST_IN_TEXT;

const valuesIn = (documents: readonly Document[]): unknown[] =>
  documents
    .flatMap(({ instance, accepted, state }) => [instance, accepted, ...Object.values(state)])
    .filter((value) => value !== undefined);

/** The work with as much of its history as there is room for, the nearest steps first; and the large values in that. */
export function withinRoom(work: Work): { work: Work; large: unknown[] } {
  let values = new Set(valuesIn(Object.values(work.documents)));
  const hasRoomFor = (step: Step) => {
    const more = [...new Set([...values, ...valuesIn(step.documents)])];
    const small = more.filter((value) => !isLarge(value));
    const characters = small.reduce((sum: number, value) => sum + lengthOf(value), 0);
    if (characters > ROOM.characters || more.length - small.length > ROOM.large) return false;
    values = new Set(more);
    return true;
  };
  const nearest = (steps: readonly Step[]) => steps.slice(steps.findLastIndex((step) => !hasRoomFor(step)) + 1);
  const [past, future] = [nearest(work.past), nearest(work.future)];
  return { work: { ...work, past, future }, large: [...values].filter(isLarge) };
}

/** `shelved` has the key of each value that is on the shelf. Any other value goes into the text. */
export function pack(work: Work, id: string, shelved: ReadonlyMap<unknown, string>): string {
  const indexes = new Map<unknown, number>();
  const indexOf = (value: unknown) => {
    if (value !== undefined && !indexes.has(value)) indexes.set(value, indexes.size);
    return indexes.get(value) ?? -1;
  };
  const document = ({ instance, accepted, state }: Document): SavedDocument => ({
    instance: indexOf(instance),
    accepted: indexOf(accepted),
    state: Object.fromEntries(Object.entries(state).map(([key, value]) => [key, indexOf(value)])),
  });
  const step = ({ kind, documents }: Step) => ({ kind, documents: documents.map(document) });
  const outline: Omit<Saved, "values"> = {
    format: FORMAT,
    id,
    recent: work.recent,
    documents: Object.values(work.documents).map(document),
    past: work.past.map(step),
    future: work.future.map(step),
    keys: Object.fromEntries(
      [...shelved].flatMap(([value, key]) => (indexes.has(value) ? [[indexOf(value), key]] : [])),
    ),
  };
  // Splicing the texts spares each instance from being written out again.
  const values = [...indexes.keys()].map((value) => (shelved.has(value) ? "null" : textOf(value)));
  return `${JSON.stringify(outline).slice(0, -1)},"values":[${values.join()}]}`;
}

export interface Unpacked {
  id: string;
  work: Work;
  shelved: Map<unknown, string>;
  /** A document is missing, because the shelf no longer has a part of it. */
  isPartial: boolean;
}

/** Throws if the text is not one that `pack` wrote. */
export async function unpack(text: string, fetch: (key: string) => Promise<string | undefined>): Promise<Unpacked> {
  const { format, id, recent, values, keys, ...saved }: Saved = JSON.parse(text);
  if (format !== FORMAT) throw new Error(`the work was saved in format ${format}`);
  const [shelved, lost] = [new Map<unknown, string>(), new Set<number>()];
  for (const [index, key] of Object.entries(keys)) {
    const json = await fetch(key).catch(() => undefined);
    if (json === undefined) lost.add(Number(index));
    else values[Number(index)] = JSON.parse(json);
    if (json !== undefined) shelved.set(values[Number(index)], key);
  }
  const isWhole = ({ instance, accepted, state }: SavedDocument) =>
    ![instance, accepted, ...Object.values(state)].some((index) => lost.has(index));
  const document = ({ instance, accepted, state }: SavedDocument): Document => ({
    instance: values[instance] as Instance,
    accepted: values[accepted] as Instance | undefined,
    state: Object.fromEntries(Object.entries(state).map(([key, index]) => [key, values[index]])),
  });
  const documents = saved.documents.filter(isWhole).map(document);
  const isPartial = documents.length < saved.documents.length;
  // A step leads from the documents as they are, so none can be taken past a gap.
  const steps = (list: SavedStep[]): Step[] =>
    list
      .slice(isPartial ? list.length : list.findLastIndex((step) => !step.documents.every(isWhole)) + 1)
      .map(({ kind, documents }) => ({ kind, documents: documents.map(document) }));
  const byKind = Object.fromEntries(documents.map((each) => [each.instance.kind, each]));
  const work = { recent, documents: byKind, past: steps(saved.past), future: steps(saved.future) };
  return { id, work, shelved, isPartial };
}
