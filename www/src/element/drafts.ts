// Work that outlives a reload: every tab's instance, with half-typed fields and traces too long for a link.
//
// It lives in the history entry, so that each browser tab has its own. A large instance would stall the page each
// time the entry is replaced, so it goes into IndexedDB once, and the entry holds its key.
import { jsonOf } from "../api/json.js";
import type { Instance, Kind } from "../api/types.js";
import type { Snapshot, Work } from "./workspace.js";

const LONGEST_IN_ENTRY = 200_000;
const LARGE_ONES_KEPT = 12;
const STORE = "instances";

export interface Draft {
  /** The address that it belongs to. */
  fragment: string;
  kind: Kind;
  /** JSON, or the key that it is stored under. */
  instances: (string | number)[];
  views: Work["views"];
}

function outcomeOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function store(): Promise<IDBObjectStore> {
  const opening = indexedDB.open("diskfit");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { autoIncrement: true });
  return (await outcomeOf(opening)).transaction(STORE, "readwrite").objectStore(STORE);
}

const keys = new WeakMap<Instance, number>();

/** Stores the large instances. Where the browser refuses, they stay in the draft itself. */
export async function storeLargeOnes({ instances }: Snapshot): Promise<void> {
  for (const instance of Object.values(instances)) {
    if (keys.has(instance) || jsonOf(instance).length <= LONGEST_IN_ENTRY) continue;
    try {
      const shelf = await store();
      const key = Number(await outcomeOf(shelf.add(jsonOf(instance))));
      shelf.delete(IDBKeyRange.upperBound(key - LARGE_ONES_KEPT));
      keys.set(instance, key);
    } catch {
      return;
    }
  }
}

export const draftOf = ({ kind, instances, views }: Work, fragment: string): Draft => ({
  fragment,
  views,
  kind,
  instances: Object.values(instances).map((instance) => keys.get(instance) ?? jsonOf(instance)),
});

/** The work in a draft, and whether a large instance of it is no longer stored. */
export async function workIn(draft: Draft): Promise<{ work: Work; isPartial: boolean }> {
  const stored = async (key: number): Promise<string | undefined> => outcomeOf((await store()).get(key));
  const texts = await Promise.all(
    draft.instances.map((entry) => (typeof entry === "string" ? entry : stored(entry).catch(() => undefined))),
  );
  const instances = texts.flatMap((json): Instance[] => (json ? [JSON.parse(json)] : []));
  const work = {
    kind: draft.kind,
    views: draft.views,
    instances: Object.fromEntries(instances.map((instance) => [instance.kind, instance])),
  };
  return { work, isPartial: instances.length < texts.length };
}
