// What release 0.1.0 kept in notes, titles and signs becomes today's fields, however the instance is loaded.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, read, solve, toLink } from "diskfit";

const GIB = 2 ** 30;
const pool = { version: 1, kind: "btrfs", data: "raid1", devices: [{ size: "4 TB" }, { size: "4 TB" }] };
const table = {
  version: 1,
  kind: "partitions",
  disk: "200 GiB",
  existing: [{ number: 1, start: 2048, end: 2047 + (100 * GIB) / 512 }],
  requests: [],
};
const placement = { version: 1, kind: "placement", disks: [{ storage: 1, load: 9 }], colors: [{ demand: 5 }] };
const cluster = { ...placement, kind: "replicas" };
const noted = (instance, note) => ({ ...instance, assumed: [{ message: "A note.", ...note }] });

/** The instance as a file and as a link give it. Loading it again changes nothing more. */
async function loaded(saved) {
  const instance = await fromLink(await toLink(saved));
  assert.deepEqual(await fromLink(await toLink(instance)), instance);
  assert.deepEqual(await solve(await read(JSON.stringify(saved))), await solve(instance));
  assert.deepEqual(await solve(saved), await solve(instance));
  return instance;
}

test("a fact that was only in a note becomes a field", async () => {
  for (const [instance, note, fields] of [
    [pool, { code: "replace_running" }, { running: "replace" }],
    [pool, { code: "removal_running" }, { running: "removal" }],
    [pool, { code: "zoned" }, { zoned: true }],
    [pool, { code: "was_degraded" }, { was_degraded: true }],
    [pool, { code: "chunks_taken_as_full" }, { fill_unknown: true }],
    [pool, { code: "missing_guessed" }, { guessed: { missing: true } }],
    [pool, { code: "profile_guessed", path: "data", value: "raid1" }, { guessed: { data: "raid1" } }],
    [table, { code: "size_not_shown", path: "disk", value: 200 * GIB }, { guessed: { disk: 200 * GIB } }],
    [table, { code: "rows_may_be_missing" }, { guessed: { whole_table: true } }],
    [table, { code: "no_table_shown" }, { guessed: { blank: true } }],
    [table, { code: "gpart_corrupt" }, { needs_recovery: true }],
    [placement, { code: "scaled", value: 100 }, { scale: { factor: 100 } }],
    [placement, { code: "colors_rate_unit", value: 1e6 }, { scale: { demand_unit: 1e6 } }],
    [cluster, { code: "cluster_storage", value: 1 }, { guessed: { storage: 1 } }],
  ]) {
    const { assumed: _, ...facts } = await loaded(noted(instance, note));
    assert.deepEqual(facts, { ...instance, ...fields }, note.code);
  }
});

test("a table's note still goes when its table is replaced", async () => {
  const into = await loaded(noted(placement, { code: "colors_unused_column" }));
  assert.equal((await read("name,slots,load\na,1,9", { into })).assumed.length, 1);
  assert.equal((await read("name,demand\nx,5", { into })).assumed, undefined);
});

test("a panel's title becomes its id", async () => {
  for (const [title, id] of [
    ["Where the space goes", "where-the-space-goes"],
    ["What if…", "what-if"],
    ["If a disk fails", "what-if"],
    ["Script", "steps"],
    ["Time it", "costs"],
  ]) {
    assert.deepEqual((await loaded({ ...pool, view: { panel: title, step: 3 } })).view, { panel: id, step: 3 });
  }
});

test("a size with a plus keeps its meaning if that grew the partition, and never shrinks it", async () => {
  for (const [size, change, gib] of [
    ["+120G", { size: "120G" }, 120],
    ["+20G", { by: "20G" }, 120],
    ["+60%", { size: "60%" }, 120],
    ["+10%", { by: "10%" }, 120],
  ]) {
    const instance = await loaded({ ...table, changes: [{ resize: 1, size }] });
    assert.deepEqual(instance.changes, [{ resize: 1, ...change }]);
    assert.equal(Math.round((await solve(instance)).partitions[0].size_bytes / GIB), gib);
  }
});
