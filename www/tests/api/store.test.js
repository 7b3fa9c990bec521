// The page never loses work. Random sessions are compared with a model that keeps a whole copy of everything at each step.
import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleOf, readInto, Tab } from "../support/store.js";

const KINDS = ["btrfs", "placement", "replicas", "files"];
const LARGE = "x".repeat(100_001);

function randomFrom(seed) {
  let state = seed * 7919 + 1;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** What the user has put in, for each kind. A slider's position is not part of it. */
const contentOf = (store) =>
  Object.fromEntries(
    KINDS.map((kind) => {
      const { instance, state } = store.document(kind);
      return [kind, { instance, field: state.field }];
    }),
  );

class Model {
  now = Object.fromEntries(KINDS.map((kind) => [kind, { instance: exampleOf(kind), field: undefined }]));
  past = [];
  future = [];

  change(kind, changes, isSameStep = false) {
    if (!isSameStep) [this.past, this.future] = [[...this.past, this.now], []];
    this.now = { ...this.now, [kind]: { ...this.now[kind], ...changes } };
  }

  travel(from, to) {
    if (from.length === 0) return;
    to.push(this.now);
    this.now = from.pop();
  }
}

/** Reads a text such as `{ "kind": "files", "pasted": 7 }`, and keeps whatever it is given of the same kind. */
const reader = {
  isExample: async (instance) => Object.keys(instance).join() === "kind,example",
  async read({ input, into }) {
    const [instance, open] = [input, into].map((json) => json && JSON.parse(json));
    assert(!open || !(await reader.isExample(open)), "an example is read into");
    return { instance: open?.kind === instance.kind ? { ...open, ...instance } : instance };
  },
};

async function session(seed, refuses) {
  const random = randomFrom(seed);
  const [tab, model] = [new Tab(refuses), new Model()];
  let [fresh, largeOnes, typedIn] = [0, 0, undefined];
  const anyKind = () => KINDS[random(KINDS.length)];
  const open = (instance) => model.change(instance.kind, { instance, field: undefined });

  const type = async (field, changes, action) => {
    const { kind } = tab.store;
    const pause = random(2) * 5000;
    tab.time += 10 + pause;
    model.change(kind, changes, typedIn === field && pause === 0);
    await tab.act({ type: "edit", kind, field, ...action });
    return field;
  };
  const travel = (type, from, to) => async () => {
    const [before, count] = [model.now, model[from].length];
    model.travel(model[from], model[to]);
    await tab.act({ type });
    const changed = KINDS.find((kind) => before[kind] !== model.now[kind]);
    const isOwn = count > 0 && changed && !(await reader.isExample(model.now[changed].instance));
    if (isOwn) assert.equal(tab.store.kind, changed, `${type} shows the work that it brings back`);
    return count > 0 ? undefined : typedIn;
  };
  const go = (by) => async () => {
    const entry = tab.entries[tab.at + by];
    if (!entry) return typedIn;
    const entries = tab.entries.length;
    await tab.go(by);
    assert.deepEqual([tab.store.kind, tab.entries.length], [entry.state.kind, entries]);
  };
  // Each gives the field that is being typed in afterwards, if any.
  const ACTIONS = {
    edit() {
      const instance = { ...model.now[tab.store.kind].instance, size: ++fresh };
      return type("size", { instance }, { instance });
    },
    field() {
      const field = random(20) === 0 && largeOnes++ < 3 ? LARGE + ++fresh : `typed ${++fresh}`;
      return type("field", { field }, { state: { field } });
    },
    async paste() {
      const pasted = { kind: anyKind(), pasted: ++fresh };
      const own = model.now[pasted.kind].instance;
      open((await reader.isExample(own)) ? pasted : { ...own, ...pasted });
      const { reading } = await readInto(tab.store.work, { op: "read", input: JSON.stringify(pasted) }, reader);
      await tab.act({ type: "open", instance: reading.instance, state: {} });
      assert.equal(tab.store.kind, pasted.kind);
    },
    async example() {
      const instance = exampleOf(tab.store.kind, ++fresh);
      open(instance);
      await tab.act({ type: "open", instance, state: {} });
    },
    async link() {
      const instance = { kind: anyKind(), linked: ++fresh };
      open(instance);
      await tab.followLink(instance);
    },
    async slide() {
      await tab.act({ type: "look", kind: tab.store.kind, state: { step: ++fresh } });
      return typedIn;
    },
    async settle() {
      await tab.settle();
      const { instance } = model.now[tab.store.kind];
      if (tab.fragment || !(await reader.isExample(instance)))
        assert.equal(tab.fragment, `#${JSON.stringify(instance)}`);
      return typedIn;
    },
    tab: () => tab.act({ type: "show", kind: anyKind() }),
    undo: travel("undo", "past", "future"),
    redo: travel("redo", "future", "past"),
    back: go(-1),
    forward: go(1),
    async reload() {
      // An entry of the history cannot be written while its page unloads.
      if (refuses.includes("storage")) await tab.settle();
      const { kind, work } = tab.store;
      assert(await tab.load());
      assert.deepEqual([tab.store.kind, tab.store.work.recent], [kind, work.recent]);
      for (const each of KINDS) assert.deepEqual(tab.store.document(each).state, work.documents[each]?.state ?? {});
    },
  };

  await tab.load();
  const [names, done] = [Object.keys(ACTIONS), []];
  const run = async (name) => {
    done.push(name);
    typedIn = await ACTIONS[name]();
    assert.deepEqual(contentOf(tab.store), model.now, `seed ${seed}: ${done.join(" ")}`);
    const { past, future } = tab.store.work;
    assert.deepEqual([past.length, future.length], [model.past.length, model.future.length], `seed ${seed}`);
  };
  for (let i = 0; i < 80; i++) await run(names[random(names.length)]);
  await run("reload");
  while (model.past.length > 0) await run("undo");
}

for (const refuses of [[], ["storage"], ["shelf"], ["storage", "shelf"]]) {
  test(`random sessions lose no work${refuses.length > 0 ? `, with no ${refuses.join(" or ")}` : ""}`, async () => {
    for (let seed = 1; seed <= (refuses.length > 0 ? 25 : 150); seed++) await session(seed, refuses);
  });
}

async function afterEdits(count, text) {
  const tab = new Tab();
  await tab.load();
  for (let i = 0; i < count; i++) {
    await tab.act({ type: "edit", kind: "files", instance: { kind: "files", i, text } });
    await tab.settle();
  }
  return tab;
}

for (const [what, text, edits, steps] of [
  ["200 steps", "", 230, 200],
  ["1,000,000 characters", "x".repeat(90_000), 20, 10],
  ["12 large values", LARGE, 20, 11],
]) {
  test(`a reload keeps the latest ${what}`, async () => {
    const tab = await afterEdits(edits, text);
    await tab.load();
    assert.equal(tab.store.work.past.length, steps);
    assert(tab.shelf.size <= 12);
    for (let i = 0; i < steps; i++) await tab.act({ type: "undo" });
    assert.equal(tab.store.document("files").instance.i, edits - 1 - steps);
  });
}

test("many large edits of one kind do not push another kind's document off the shelf", async () => {
  const tab = await afterEdits(1, LARGE);
  for (let i = 0; i < 20; i++) {
    await tab.act({ type: "edit", kind: "placement", instance: { kind: "placement", i, text: LARGE } });
    await tab.settle();
  }
  assert(await tab.load());
  assert.equal(tab.store.document("files").instance.text, LARGE);
});

test("a shelf that was emptied is reported, and the other documents stay", async () => {
  const tab = await afterEdits(1, LARGE);
  await tab.act({ type: "edit", kind: "btrfs", instance: { kind: "btrfs", size: 1 } });
  tab.shelf.clear();
  assert.equal(await tab.load(), false);
  assert.deepEqual(Object.keys(tab.store.work.documents), ["btrfs"]);
});

test("damaged storage is passed over, and the link in the address opens", async () => {
  const tab = await afterEdits(2, "");
  tab.keeper = undefined;
  tab.stored = tab.stored.slice(0, -9);
  await tab.load();
  assert.deepEqual(tab.store.document().instance, { kind: "files", i: 1, text: "" });
});

test("one press is one step, however many actions it dispatches", async () => {
  const tab = await afterEdits(1, "");
  const before = tab.store.document();
  await tab.act(
    { type: "edit", kind: "files", instance: { kind: "files", seed: 2 } },
    { type: "edit", kind: "files", state: { quiz: 2 } },
    { type: "look", kind: "files", state: { panel: "sums" } },
  );
  await tab.act({ type: "undo" });
  assert.deepEqual(tab.store.document(), before);
});
