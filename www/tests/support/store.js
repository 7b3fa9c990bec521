// The page's store, with a browser tab made of plain objects in place of the real one.
import { bundle } from "../../scripts/esbuild.js";

async function imported(entry) {
  return import(`data:text/javascript,${encodeURIComponent(await bundle(entry, { format: "esm" }))}`);
}
const [{ Store }, { Keeper }] = await Promise.all([imported("store/store.ts"), imported("store/keeper.ts")]);
export const { readInto } = await imported("store/reading.ts");

export const exampleOf = (kind, number = 0) => ({ kind, example: number });

/** `refuses` names what this browser does not allow: `storage` or `shelf`. */
export class Tab {
  entries = [{ fragment: "" }];
  at = 0;
  stored;
  shelf = new Map();
  time = 0;
  #names = 0;
  #task;

  constructor(refuses = []) {
    const entry = () => this.entries[this.at];
    const allowed = (what) => !refuses.includes(what);
    this.browser = {
      address: {
        fragment: () => entry().fragment,
        entry: () => entry().state,
        push: (state) => this.#push({ state, fragment: "" }),
        replace: (state, fragment = entry().fragment) => Object.assign(entry(), { state, fragment }),
      },
      storage: {
        read: () => this.stored,
        write: (text) => {
          const fits = allowed("storage") && (text?.length ?? 0) < 5_000_000;
          if (fits) this.stored = text;
          return fits;
        },
      },
      shelf: {
        get: async (key) => this.shelf.get(key),
        update: async (wanted, unwanted) => {
          if (!allowed("shelf")) throw new Error("refused");
          for (const [key, text] of wanted) if (!this.shelf.has(key)) this.shelf.set(key, text());
          for (const key of unwanted) this.shelf.delete(key);
        },
      },
      soon: (task) => {
        this.#task = task;
      },
      newName: () => `name ${this.#names++}`,
    };
  }

  #push(entry) {
    this.entries = [...this.entries.slice(0, ++this.at), entry];
  }

  get fragment() {
    return this.entries[this.at].fragment;
  }

  /** Loads the page, or reloads it. Gives whether all the work was there. */
  async load() {
    this.keeper?.save();
    this.#task = undefined;
    const examples = {};
    const first = (kind) => {
      examples[kind] ??= { instance: exampleOf(kind), state: {} };
      return examples[kind];
    };
    this.store = new Store(first, () => this.time);
    this.keeper = new Keeper(
      this.store,
      this.browser,
      async () => `#${JSON.stringify(this.store.document().instance)}`,
    );
    const isWhole = await this.keeper.load();
    await this.#arrive();
    return isWhole;
  }

  async #arrive() {
    if (this.keeper.arrive()) return;
    if (this.fragment) await this.act({ type: "open", instance: JSON.parse(this.fragment.slice(1)), state: {} });
    else await this.act({ type: "show", kind: this.store.kind });
  }

  /** One thing that the user does, in a task of its own. */
  async act(...actions) {
    for (const action of actions) this.store.dispatch(action);
    await Promise.resolve();
  }

  async go(by) {
    this.at += by;
    await this.#arrive();
  }

  async followLink(instance) {
    this.#push({ fragment: `#${JSON.stringify(instance)}` });
    await this.#arrive();
  }

  /** Lets the pause pass after which the address and the storage follow. */
  async settle() {
    const task = this.#task;
    this.#task = undefined;
    await task?.();
  }
}
