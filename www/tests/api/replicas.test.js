import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fromLink, read, solve, toLink } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { recordedRows } from "../support/recorded.js";

const listings = ["shards.txt", "allocation.txt"].map((name) => inRoot("www/tests/recorded/replicas", name));

test("no recorded case has a higher peak than CP-SAT found, or a bound above that", async () => {
  for (const { id, instance, possible, peak } of recordedRows("replicas/cases.jsonl")) {
    const result = await solve(instance);
    assert.equal(result.possible, possible, id);
    const loads = instance.disks.map(() => 0);
    for (const { disk, color } of result.assignments) loads[disk] += instance.colors[color].demand;
    assert.equal(result.peak, Math.max(...loads.map((load, disk) => load / instance.disks[disk].load)), id);
    assert(result.peak <= peak + 1e-9 && result.peak_bound <= result.peak, id);
  }
});

test("200 nodes with 60,000 copies end within 0.5% of the mean", async () => {
  const colors = Array.from({ length: 30_000 }, (_, i) => ({
    demand: Math.ceil(1e6 / (i + 200)),
    size: 1 + (i % 500),
    copies: 2,
  }));
  const disks = ["a", "b", "c", "d"].map((zone) => ({ storage: 80_000, load: 1, count: 50, zone }));
  const { peak, mean, assignments } = await solve({ version: 1, kind: "replicas", disks, colors });
  assert(assignments.length === 60_000 && peak <= 1.005 * mean);
});

const bin = inRoot(JSON.parse(readFileSync(inRoot("package.json"))).bin.diskfit);
const command = (words, input) =>
  execFileSync(process.execPath, [bin, ...words], { input, encoding: "utf8", stdio: "pipe" });

test("a cluster's listings give the same batches and script, from a link and from the command", async () => {
  const instance = await read(readFileSync(listings[1]), { into: await read(readFileSync(listings[0])) });
  const { batches, moves, script } = await solve(await fromLink(await toLink(instance)));
  const commands = batches.flatMap(({ body }) => JSON.parse(body).commands);
  assert(commands.length === moves.length && commands.some(({ move }) => move.to_node === "node3"));

  const diskfit = (...flags) => command([...listings, ...flags]);
  assert.deepEqual([diskfit("--batch", "1"), diskfit("--script")], [batches[0].body, script]);
  assert.throws(() => diskfit("--batch", "9"), { status: 2, stderr: /This result has \d batch/ });
  const report = diskfit().trimEnd().split("\n");
  assert(report.every((line) => line === "" || line.startsWith("#")));
  for (const { move } of commands) {
    const ends = `: ${move.from_node} to ${move.to_node}`;
    assert(report.some((line) => line.includes(`${move.index}/${move.shard} `) && line.endsWith(ends)));
  }
});

test("the command adds and drains brokers, and writes no script until it knows of the racks", () => {
  const topics = [0, 1].map((n) => `Topic: t Partition: ${n} Leader: 1 Replicas: 1,2 Isr: 1,2\n`).join("");
  const diskfit = (...flags) => command(["-", "--add-node", "7=1TB", "--drain", "1", ...flags], topics);
  assert.throws(() => diskfit("--script"), { status: 2, stderr: /no script.*racks/ });
  const { partitions } = JSON.parse(diskfit("--no-racks", "--batch", "1"));
  assert.deepEqual(
    partitions.map(({ replicas }) => replicas.toSorted()),
    [
      [2, 7],
      [2, 7],
    ],
  );
  for (const flags of [
    ["--drain", "9"],
    ["--add-node", "2"],
    ["--add-node", "8=500"],
  ]) {
    assert.throws(() => diskfit(...flags), { status: 2, stderr: new RegExp(flags.join(" ")) });
  }
});

test("the command does not guess the tier of a new node", () => {
  const listings = `a 0 p STARTED 1 10gb 10.0.0.1 hot-1
a 1 p STARTED 1 10gb 10.0.0.1 hot-1
2 0 0.0 20gb 20gb 20gb 80gb 100gb 20 10.0.0.1 10.0.0.1 hot-1 hs
0 0 0.0 0b 0b 0b 900gb 900gb 0 10.0.0.2 10.0.0.2 warm-1 w`;
  const diskfit = (...flags) => command(["-", ...flags], listings);
  for (const flags of [[], ["--tier", "cold"]]) {
    assert.throws(() => diskfit("--add-node", "new", ...flags), { status: 2, stderr: /--tier.*: hot\+content, warm/ });
  }
  assert.throws(() => diskfit("--tier", "warm"), { status: 2, stderr: /goes with --add-node/ });
  const { disks } = JSON.parse(diskfit("--add-node", "new", "--tier", "hot+content", "--json"));
  assert.deepEqual([disks[2].storage_bytes, disks[2].after.copies], [disks[0].storage_bytes, 1]);
});

test("a large cluster with new nodes uses its moves, and ends within 0.5% of the bound", async () => {
  const [nodes, old] = [400, 320];
  const colors = Array.from({ length: 80_000 }, (_, i) => ({ demand: 1 + ((i * 7919) % 1000), copies: 2 }));
  const layout = colors.flatMap((_, color) =>
    [0, 1 + (color % 7)].map((step) => ({ disk: (color + step) % old, color })),
  );
  const disks = [{ storage: 1000, load: 1, count: nodes }];
  const { peak, peak_bound } = await solve({ version: 1, kind: "replicas", disks, colors, layout, max_moves: 8000 });
  assert(peak <= 1.005 * peak_bound, `${peak / peak_bound}`);
});

test("kafka-log-dirs is not taken for a saved instance", async () => {
  const partitions = [{ partition: "a-0", size: 5, offsetLag: 0, isFuture: false }];
  const instance = await read(JSON.stringify({ version: 1, brokers: [{ broker: 3, logDirs: [{ partitions }] }] }));
  assert.deepEqual([instance.kind, instance.disks[0].name, instance.colors[0].size], ["replicas", "Broker 3", 5]);
});
