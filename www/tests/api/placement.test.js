import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, solve, toLink } from "diskfit";
import { recordedRows } from "../support/recorded.js";

const rows = recordedRows("placement/cases.jsonl");
const sum = (amounts) => amounts.reduce((a, b) => a + b, 0);

const instanceOf = ({ disks, demands }, rest) => ({
  version: 1,
  kind: "placement",
  disks,
  colors: demands.map((demand) => ({ demand })),
  ...rest,
});

/** Solves a case, and checks the placement against every limit. */
async function place(row, rest) {
  const result = await solve(instanceOf(row, rest));
  const disks = row.disks.flatMap((disk) => Array.from({ length: disk.count ?? 1 }, () => ({ ...disk })));
  const left = [...row.demands];
  for (const { disk, color, clients } of result.assignments) {
    disks[disk].storage -= 1;
    disks[disk].load -= clients;
    left[color] -= clients;
  }
  assert(
    disks.every(({ storage, load }) => storage >= 0 && load >= 0) && left.every((clients) => clients >= 0),
    row.id,
  );
  assert.equal(result.served, sum(row.demands) - sum(left), row.id);
  assert(result.upper_bound >= (row.best ?? result.served), row.id);
  return result;
}

test("the sliding window serves what the literal one did", async () => {
  for (const row of rows) {
    assert.equal((await place(row, { algorithm: "sliding-window" })).served, row.sliding_window, row.id);
  }
});

test("best proves each recorded optimum of up to 20 disks", async () => {
  for (const row of rows.filter(({ disks }) => disks.length <= 20)) {
    const { served, optimal } = await place(row);
    assert.deepEqual({ served, optimal }, { served: row.best, optimal: true }, row.id);
  }
});

test("on 50 disks and more, best is proved to be within 0.2%", async () => {
  for (const row of rows.filter(({ disks }) => disks.length > 20)) {
    const { ending, gap, upper_bound } = await place(row, { epsilon: 0.002 });
    assert(ending === "finished" && gap <= 0.002 * upper_bound, row.id);
  }
});

test("the scheme keeps its promise, or says that it did not finish", async () => {
  const named = (id) => rows.find((row) => row.id === id);
  const small = named("homogeneous-2-N2-k5");
  const finished = await place(small, { algorithm: "ptas", epsilon: 0.02 });
  assert(finished.ending === "finished" && finished.served >= 0.98 * small.best);
  assert.equal((await place(named("large-exp-N50-k3"), { algorithm: "ptas", epsilon: 0.02 })).ending, "out_of_work");
});

test("a placement, brought back as a layout, scores the same after a link", async () => {
  const { assignments, served } = await place(rows[4]);
  const layout = assignments.map(({ disk, color }) => ({ disk, color }));
  const result = await solve(
    await fromLink(await toLink(instanceOf(rows[4], { layout, algorithm: "sliding-window" }))),
  );
  assert.deepEqual(result.layout, { served, exact: true, overfull_disk: null });
});

test("100,000 mixed disks take 1,000,000 colors", async () => {
  const disks = Array.from({ length: 100 }, (_, i) => ({
    storage: 1 + (i % 19),
    load: 300 + ((i * 71) % 400),
    count: 1000,
  }));
  const demands = Array.from({ length: 1_000_000 }, (_, i) => 1 + ((i * 7919) % 99));
  const result = await place({ id: "largest", disks, demands });
  assert(result.served >= 0.9 * result.upper_bound);
  assert(result.shortfalls.length <= 100);
});

test("a layout that names a missing disk is refused at that copy", async () => {
  const instance = instanceOf(
    { disks: [{ storage: 1, load: 1, count: 2 }], demands: [1] },
    { layout: [{ disk: 2, color: 0 }] },
  );
  await assert.rejects(async () => solve(instance), { path: "layout[0].disk", message: /has 2 disks/ });
});
