// Kafka's script, run against stand-ins for its tools.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";

const TOPIC = "$(exit)$PATH";
const PARTITIONS = [0, 1, 2, 3, 4, 5].map((number) => `${TOPIC}-${number}`);
const RACKS = [1, 2, 3].map((id) => `k${id}:9092 (id: ${id} rack: null) -> (\n`).join("");
const listing = (row) =>
  `${PARTITIONS.map((_, i) => `Topic: ${TOPIC}\tPartition: ${i}\t${row(i)}\n`).join("")}${RACKS}`;
const each = (value) => Object.fromEntries(PARTITIONS.map((name, i) => [name, value(i)]));

const instance = { ...(await read(listing(() => "Leader: 1\tReplicas: 1,2\tIsr: 1,2"))), max_arrivals: 2 };
const result = await solve(instance);

/** Runs a script as if it were pasted, on a cluster that differs from the listing by `changes`. */
function run(t, script, changes = {}) {
  const folder = mkdtempSync(join(tmpdir(), "diskfit-kafka-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const install = (name, body) => writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  for (const tool of ["broker-api-versions", "leader-election", "reassign-partitions"]) {
    install(`kafka-${tool}.sh`, `exec "$NODE" "$TOOLS" ${tool} "$@"`);
  }
  install("sleep", "");
  const [STATE, TOOLS] = [join(folder, "state.json"), inRoot("www/tests/support/kafka-tools.js")];
  const start = { live: [1, 2, 3], replicas: each(() => [1, 2]), leaders: each(() => 1), moving: {}, executed: 0 };
  writeFileSync(STATE, JSON.stringify({ ...start, ...changes }));
  const env = { PATH: `${folder}:${process.env.PATH}`, BROKER: "k1:9092", NODE: process.execPath, STATE, TOOLS };
  const { status, stderr } = spawnSync("sh", { input: script, env, encoding: "utf8" });
  return { status, stderr, ...JSON.parse(readFileSync(STATE, "utf8")) };
}

const countsOf = (ids) => [1, 2, 3].map((id) => ids.filter((other) => other === id).length);

test("the script runs every batch, and leaves the copies and the leaders even", (t) => {
  const { status, stderr, executed, replicas, leaders } = run(t, result.script);
  assert.deepEqual([status, executed], [0, 2], stderr);
  assert.deepEqual(
    [countsOf(Object.values(replicas).flat()), countsOf(Object.values(leaders))],
    [
      [4, 4, 4],
      [2, 2, 2],
    ],
  );
});

test("the script changes nothing on a cluster that is not as listed", (t) => {
  for (const changes of [{ live: [1, 2] }, { moving: { other: [1] } }, { replicas: each(() => [2, 3]) }]) {
    const { status, stderr, executed } = run(t, result.script, changes);
    assert.deepEqual([status, executed], [1, 0]);
    assert.match(stderr, /Nothing was changed/);
  }
});

test("the script stops at a batch that is refused, or that does not arrive", (t) => {
  for (const changes of [{ refuses: 1 }, { cancelled: 1 }]) {
    const { status, executed } = run(t, result.script, changes);
    assert.deepEqual([status, executed], [1, 1]);
  }
});

test("if only the leaders are uneven, the script runs an election and nothing else", async (t) => {
  const order = (i) => [0, 1, 2].map((step) => 1 + ((i + step) % 3));
  const { script, findings } = await solve(await read(listing((i) => `Leader: 1\tReplicas: ${order(i)}\tIsr: 1,2,3`)));
  const { status, executed, leaders } = run(t, script, { replicas: each(order) });
  assert(findings.some(({ code }) => code === "election"));
  assert.deepEqual([status, executed, countsOf(Object.values(leaders))], [0, 0, [2, 2, 2]]);
});
