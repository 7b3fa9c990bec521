// The real address bar and storage, for the element that is a page of its own.
import type { Browser, Entry } from "../store/keeper.js";

/** Milliseconds without a change before the address follows. Browsers limit how often it may. */
const SETTLE = 250;
const SHELF = "instances";
/** A closed tab cannot take its values off the shelf, so they go after this many milliseconds. An open one puts them back. */
const SHELF_LIFE = 7 * 24 * 3600 * 1000;

/** Names sort by the time at which they were made. */
const nameAt = (time: number): string => `${time} ${Math.random()}`;

const address: Browser["address"] = {
  fragment: () => location.hash,
  entry: (): Entry | undefined => history.state?.diskfit,
  push: (entry) => history.pushState({ diskfit: entry }, "", location.pathname),
  replace(entry, fragment) {
    const url = fragment === undefined ? location.href : location.pathname + fragment;
    try {
      history.replaceState({ diskfit: entry }, "", url);
    } catch {
      // The work is larger than this browser keeps in an entry.
      history.replaceState({ diskfit: { ...entry, saved: undefined } }, "", url);
    }
  },
};

/** A folder and its index.html are one page. */
const storageKey = (): string => `diskfit ${location.pathname.replace(/index\.html$/, "")}`;

/** Each browser tab has its own. It throws where it is blocked or full. */
const storage: Browser["storage"] = {
  read() {
    try {
      return sessionStorage.getItem(storageKey()) ?? undefined;
    } catch {
      return undefined;
    }
  },
  write(text) {
    try {
      if (text === undefined) sessionStorage.removeItem(storageKey());
      else sessionStorage.setItem(storageKey(), text);
      return true;
    } catch {
      return false;
    }
  },
};

function outcomeOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openShelf(): Promise<IDBObjectStore> {
  const opening = indexedDB.open("diskfit");
  opening.onupgradeneeded = () => opening.result.createObjectStore(SHELF);
  return (await outcomeOf(opening)).transaction(SHELF, "readwrite").objectStore(SHELF);
}

const shelf: Browser["shelf"] = {
  get: async (key) => outcomeOf((await openShelf()).get(key)),
  async update(wanted, unwanted) {
    const values = await openShelf();
    const done = new Promise((resolve, reject) => {
      Object.assign(values.transaction, { oncomplete: resolve, onabort: reject });
    });
    values.delete(IDBKeyRange.upperBound(nameAt(Date.now() - SHELF_LIFE)));
    for (const key of unwanted) values.delete(key);
    const listing = values.getAllKeys();
    listing.onsuccess = () => {
      for (const [key, text] of wanted) if (!listing.result.includes(key)) values.put(text(), key);
    };
    await done;
  },
};

export function thisBrowser(signal: AbortSignal): Browser {
  let timer: ReturnType<typeof setTimeout> | undefined;
  signal.addEventListener("abort", () => clearTimeout(timer));
  const soon = (task: () => void) => {
    clearTimeout(timer);
    timer = setTimeout(task, SETTLE);
  };
  return { address, storage, shelf, soon, newName: () => nameAt(Date.now()) };
}
