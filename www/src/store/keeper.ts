// Makes the address and the storage follow a store.
//
// The storage holds the work, once for the whole browser tab. An entry of the browser's history holds only which kind
// was in view, so Back and Forward have no older work to bring back.
import type { Kind } from "../api/types.js";
import { pack, textOf, unpack, withinRoom } from "./saved.js";
import type { Action, Store } from "./store.js";

export interface Entry {
  /** Names the work that the entry is a view of. An entry of other work is only a link. */
  id: string;
  kind: Kind;
  /** The work itself, where the storage refuses it. */
  saved?: string;
}

export interface Browser {
  address: {
    fragment(): string;
    entry(): Entry | undefined;
    push(entry: Entry): void;
    /** Without a fragment, the address stays as it is. */
    replace(entry: Entry, fragment?: string): void;
  };
  storage: {
    read(): string | undefined;
    /** Says whether it could. `undefined` empties the storage. */
    write(text: string | undefined): boolean;
  };
  /** For large values. Any call may reject. */
  shelf: {
    get(key: string): Promise<string | undefined>;
    /** Adds those of `wanted` that it lacks, and removes `unwanted`. */
    update(wanted: [key: string, text: () => string][], unwanted: string[]): Promise<void>;
  };
  /** Runs the task after a pause, unless another is given first. */
  soon(task: () => Promise<void>): void;
  /** A name that no other tab will think of. */
  newName(): string;
}

export class Keeper {
  #id: string;
  /** What was last read from the storage or written to it. */
  #text?: string;
  #shelved = new Map<unknown, string>();
  #settling = Promise.resolve();
  #hasLoaded = false;

  /** `link` gives the fragment for the kind in view, or `undefined` if it has no result yet. */
  constructor(
    readonly store: Store,
    readonly browser: Browser,
    readonly link: () => Promise<string | undefined>,
    signal?: AbortSignal,
  ) {
    this.#id = browser.newName();
    store.subscribe((action) => this.#follow(action), signal);
  }

  /** Takes up the stored work, unless the store has it already. Says whether all of it was there. */
  async load(): Promise<boolean> {
    const { storage, address, shelf } = this.browser;
    const text = storage.read() ?? (this.#hasLoaded ? undefined : address.entry()?.saved);
    const isNews = text !== undefined && text !== this.#text;
    this.#hasLoaded = false;
    const saved = isNews ? await unpack(text, shelf.get).catch(() => undefined) : undefined;
    if (saved) {
      [this.#id, this.#text, this.#shelved] = [saved.id, text, saved.shelved];
      this.store.dispatch({ type: "restore", work: saved.work });
    }
    this.#hasLoaded = true;
    return !saved?.isPartial;
  }

  /** Shows the kind that the present entry is a view of. If it is no view of this work, says so by giving `false`. */
  arrive(): boolean {
    const entry = this.#ownEntry();
    if (entry) this.store.dispatch({ type: "show", kind: entry.kind });
    return Boolean(entry);
  }

  /** Writes the storage at once, as when the page is left. Says whether it could. */
  save(): boolean {
    if (!this.#hasLoaded) return false;
    const { work } = withinRoom(this.store.work);
    return [work, { ...work, past: [], future: [] }].some((each) => {
      const text = pack(each, this.#id, this.#shelved);
      if (!this.browser.storage.write(text)) return false;
      this.#text = text;
      return true;
    });
  }

  #ownEntry(): Entry | undefined {
    const entry = this.browser.address.entry();
    return entry?.id === this.#id ? entry : undefined;
  }

  #follow({ type }: Action): void {
    if (!this.#hasLoaded) return;
    const { address, soon } = this.browser;
    const [entry, view] = [this.#ownEntry(), { id: this.#id, kind: this.store.kind }];
    // A link that is loading or damaged keeps the address, until it opens or the user does something else.
    if (!entry && type !== "accept") address.replace(view);
    else if (entry && entry.kind !== view.kind) address.push(view);
    soon(() => {
      this.#settling = this.#settling.then(() => this.#settle());
      return this.#settling;
    });
  }

  async #settle(): Promise<void> {
    const { store, browser } = this;
    const { work, kind } = store;
    // A first visit keeps its plain address, so that a bookmark leads to the plain page.
    const isPlain = kind === "btrfs" && !work.documents.btrfs && !browser.address.fragment();
    const [fragment] = await Promise.all([isPlain ? "" : this.link(), this.#shelve()]);
    if (store.work !== work || !this.#hasLoaded) return;
    const saved = this.save() ? undefined : pack(withinRoom(work).work, this.#id, this.#shelved);
    if (saved) {
      browser.storage.write(undefined);
      this.#text = undefined;
    }
    if (this.#ownEntry()?.kind === kind) browser.address.replace({ id: this.#id, kind, saved }, fragment);
  }

  /** Where the shelf refuses, the large values go into the text like the others. */
  async #shelve(): Promise<void> {
    const { shelf, newName } = this.browser;
    const { large } = withinRoom(this.store.work);
    const wanted = new Map(large.map((value) => [value, this.#shelved.get(value) ?? newName()]));
    const unwanted = [...this.#shelved].flatMap(([value, key]) => (wanted.has(value) ? [] : [key]));
    if (wanted.size + unwanted.length === 0) return;
    try {
      await shelf.update(
        [...wanted].map(([value, key]) => [key, () => textOf(value)]),
        [],
      );
      this.#shelved = wanted;
      // The stored text must stop naming a value before that leaves the shelf.
      if (this.save()) await shelf.update([], unwanted);
    } catch {
      // What is on the shelf stays there.
    }
  }
}
