// What programs can ask beyond a result.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compareProfiles, fromLink, interpret, serveEveryone, solve, toLink } from "diskfit";

const of = (kind, fields) => ({ version: 1, kind, ...fields });
const pool = of("btrfs", { devices: ["8 TB", "2 TB", "2 TB"].map((size) => ({ size })), data: "raid1" });
const placement = of("placement", {
  disks: [{ storage: 2, load: 4, count: 2 }],
  colors: [3, 2, 1, 1, 1].map((demand) => ({ demand })),
});
const stripes = of("stripes", { containers: [9, 3, 2], width: 2 });

test("every kind has a headline, which is one of its findings, and those come worst first", async () => {
  const others = [
    of("files", { block_size: 8, trace: "c:20\na:0:9" }),
    of("align", { start: 1, capacity: 5, interval: 4 }),
    of("partitions", { disk: "1 GB", requests: [{ size: "2 GB" }] }),
  ];
  for (const { headline, findings } of await Promise.all([pool, placement, stripes, ...others].map(solve))) {
    const ranks = findings.map(({ severity }) => ["danger", "warning", "note"].indexOf(severity));
    assert.deepEqual(ranks, ranks.toSorted());
    assert(headline.figure && findings.some(({ message }) => message === headline.sentence));
    for (const { code } of findings) assert.match(code, /^[a-z][a-z\d_]*$/);
  }
});

test("a result is plain data", async () => {
  const result = await solve(placement);
  assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  assert.equal(
    result.assignments.reduce((sum, { clients }) => sum + clients, 0),
    7,
  );
});

test("a view is kept, and changes no result", async () => {
  const viewed = { ...stripes, view: { panel: "why", step: 3, later: { a: [1.5] } } };
  assert.deepEqual((await interpret(JSON.stringify(viewed))).instance, viewed);
  assert.deepEqual(await solve(viewed), await solve(stripes));
});

test("a guess is in the notes and the findings, survives a link, and lapses when its field changes", async () => {
  const { instance, notes } = await interpret("c:5000\na:0:4000");
  const guesses = async (instance) =>
    (await solve(instance)).findings.filter(({ assumption }) => assumption !== undefined);
  const [{ message }] = await guesses(await fromLink(await toLink(instance)));
  assert(notes.includes(message) && /block size/.test(message));
  assert.deepEqual(await guesses({ ...instance, block_size: 77 }), []);
});

test("the profiles' rows agree with solving each", async () => {
  const rows = await compareProfiles(pool);
  assert.equal(rows.length, 9);
  for (const { profile, usable_bytes } of rows)
    assert.equal(usable_bytes, (await solve({ ...pool, data: profile })).usable_bytes);
  await assert.rejects(compareProfiles(stripes), { code: "invalid", path: "kind" });
});

test("serveEveryone gives a number of disks that does, where one fewer does not", async () => {
  assert.deepEqual(await serveEveryone(placement), { fewest_disks: { at_least: 3, enough: 3 }, least_load: null });
  assert.equal((await solve({ ...placement, disks: [{ storage: 2, load: 4, count: 3 }] })).served, 8);
});

test("progress gives whole results, none better than the last", async () => {
  const seen = [];
  const colors = Array.from({ length: 90 }, (_, i) => ({ demand: Math.round(3000 / (i + 1) ** 0.6) }));
  const result = await solve(of("placement", { disks: [{ storage: 3, load: 1300, count: 30 }], colors }), {
    onProgress: (partial) => seen.push(partial),
  });
  assert(seen.length > 0);
  for (const { served, assignments } of seen) {
    assert(served <= result.served);
    assert.equal(
      assignments.reduce((sum, { clients }) => sum + clients, 0),
      served,
    );
  }
});

test("after a trap the next call gets a fresh module", async (t) => {
  const decode = t.mock.method(TextDecoder.prototype, "decode", () => {
    throw new WebAssembly.RuntimeError("unreachable");
  });
  await assert.rejects(solve(stripes), { code: "crashed" });
  decode.mock.restore();
  assert.equal((await solve(stripes)).steps, 5);
});

test("a number past 2^53 that a result would repeat is refused", async () => {
  await assert.rejects(solve({ ...stripes, width: 2 ** 60 }), { code: "too_large", path: "width" });
});
