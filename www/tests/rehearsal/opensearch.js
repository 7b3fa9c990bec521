// Makes a real OpenSearch cluster uneven, runs the scripts that diskfit prints for it, and reads it again.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { interpret, solve } from "diskfit";
import { fail, inRoot } from "../../scripts/shell.js";
import { Cluster, ZONES } from "./opensearch-cluster.js";

const GATHER = readFileSync(inRoot("crate/replicas/src/read/gather-opensearch.txt"), "utf8");
const BALANCER = "cluster.routing.rebalance.enable";
/** Shards, replicas and documents. */
const INDEXES = { logs: [8, 1, 4000], orders: [3, 1, 900], audit: [2, 0, 1500], users: [1, 0, 100] };
/** A copy is made file by file, so its size differs from the promise by no more than copies of one shard do. */
const TOLERANCE = 0.02;

const textOf = (index, id) => createHash("sha512").update(`${index}/${id}`).digest("base64");
const settings = (cluster, persistent) => cluster.text("PUT", "_cluster/settings", { persistent });

/** All shards are on two of the nodes, and one copy has no node. */
async function makeUneven(cluster) {
  await settings(cluster, {
    [BALANCER]: "none",
    "cluster.routing.allocation.exclude._name": "node3,node *",
  });
  for (const [index, [shards, replicas, documents]] of Object.entries(INDEXES)) {
    await cluster.text("PUT", index, { settings: { number_of_shards: shards, number_of_replicas: replicas } });
    await cluster.settle();
    const lines = Array.from(
      { length: documents },
      (_, id) => `{"index":{"_id":"${id}"}}\n{"text":"${textOf(index, id)}"}\n`,
    );
    await cluster.text("POST", `${index}/_bulk?refresh`, lines.join(""));
  }
  await cluster.text("POST", "_forcemerge?max_num_segments=1");
  await cluster.text("POST", "_refresh");
  await cluster.text("POST", "_flush");
  await settings(cluster, {
    "cluster.routing.allocation.enable": "none",
    "cluster.routing.allocation.exclude._name": null,
  });
  await cluster.text("PUT", "users/_settings", { number_of_replicas: 1 });
}

/** Runs shell text as if it were pasted. */
function shell(cluster, input, cwd) {
  const env = { ...process.env, CLUSTER: cluster.address, no_proxy: "127.0.0.1" };
  return spawnSync("sh", { input, cwd, env, encoding: "utf8" });
}

/** The cluster as the page's line shows it. `change` may alter that line. */
async function listing(cluster, change = (line) => line) {
  // A node remembers each shard's size for ten seconds. While one request renews it, another gets the old size.
  await setTimeout(11_000);
  const { instance, unread } = await interpret(shell(cluster, change(GATHER)).stdout);
  assert.deepEqual(unread.lines, []);
  assert.deepEqual(Object.fromEntries(instance.disks.map(({ name, zone }) => [name, zone])), ZONES);
  return instance;
}

/** The scratch disk may be too full for the default watermark, so the nodes are given a storage of their own. */
const withStorage = (instance, storage, drained) => ({
  ...instance,
  disks: instance.disks.map((disk) => ({ ...disk, storage, drain: disk.name === drained })),
});

const balancerOf = async (cluster) =>
  (await cluster.json("GET", "_cluster/settings?flat_settings")).transient[BALANCER];

/** Runs a script, which must leave the balancer's setting as it was. */
async function run(cluster, script) {
  const before = await balancerOf(cluster);
  const outcome = shell(cluster, script);
  assert.equal(await balancerOf(cluster), before, "the balancer's setting has changed");
  return outcome;
}

/** Runs each batch's own lines, as an operator does who takes no script. Gives the outcome of the last that was run. */
function runByHand(cluster, batches) {
  const cwd = mkdtempSync(join(tmpdir(), "diskfit-batches-"));
  try {
    for (const { file, body } of batches) writeFileSync(join(cwd, file), body);
    return shell(cluster, batches.map(({ command }) => command).join(" &&\n"), cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const named = ({ disks, colors }, copies) =>
  copies.map(({ disk, color }) => `${colors[color].name} ${disks[disk].name}`).sort();

/** Carries out the moves for `instance`, and returns the cluster as it is afterwards. */
async function carryOut(cluster, title, instance, { byHand = false, leastBatches = 1 } = {}) {
  const promised = await solve(instance);
  const { headline, moves, batches, script } = promised;
  console.log(`  ${title}: ${moves.length} moves in ${batches.length} batches. ${headline.figure}`);
  assert(batches.length >= leastBatches, headline.sentence);
  const { status, stderr } = byHand ? runByHand(cluster, batches) : await run(cluster, script);
  assert.equal(status, 0, stderr);
  const after = await listing(cluster);
  const isListed = (copy) => instance.colors.some(({ name }) => name === after.colors[copy.color].name);
  assert.deepEqual(named(after, after.layout.filter(isListed)), named(instance, promised.assignments));
  const rows = await cluster.json("GET", "_cat/allocation?format=json&bytes=b");
  instance.disks.forEach(({ name }, node) => {
    const [found, expected] = [
      Number(rows.find((row) => row.node === name)["disk.indices"]),
      promised.disks[node].after.bytes,
    ];
    assert(
      Math.abs(found - expected) <= TOLERANCE * expected,
      `${name} holds ${found} bytes, and ${expected} were promised`,
    );
  });
  return after;
}

/** A filter that diskfit cannot know of keeps shards off an empty node, so the plan that refills it must stop. */
async function checkRefusal(cluster, instance, node) {
  await settings(cluster, { "cluster.routing.allocation.exclude._name": node });
  const { script, batches } = await solve(instance);
  const { status, stdout, stderr } = await run(cluster, script);
  assert(
    status !== 0 && /refuses batch 1 in a dry run/.test(stderr) && !/Batch 2|in place/.test(stdout),
    stdout + stderr,
  );
  assert.notEqual(runByHand(cluster, batches).status, 0);
  const after = await listing(cluster);
  assert.deepEqual(named(after, after.layout), named(instance, instance.layout));
  await cluster.text("PUT", "_cluster/settings", { transient: { [BALANCER]: "replicas" } });
  assert.notEqual((await run(cluster, script)).status, 0);
  console.log("  a refused request: the script stops, nothing moves, and the balancer's setting is put back");
}

/** The zones matter only if the cluster refuses to put both copies of a shard in one. */
async function checkAwareness(cluster) {
  const move = { index: "logs", shard: 0, from_node: "node2", to_node: "node3" };
  await assert.rejects(cluster.text("POST", "_cluster/reroute?dry_run", { commands: [{ move }] }), /too many copies/);
}

/** Every copy is asked for its documents, and together the copies must have each as often as it has copies. */
async function checkDocuments(cluster, { disks, colors, layout }) {
  const found = new Map();
  for (const { disk, color } of layout) {
    const [index, shard] = colors[color].name.split("/");
    const preference = encodeURIComponent(`_shards:${shard}|_only_nodes:${disks[disk].name}`);
    for (const { _id, _source } of (await cluster.json("GET", `${index}/_search?size=10000&preference=${preference}`))
      .hits.hits) {
      assert.equal(_source.text, textOf(index, _id));
      found.set(`${index}/${_id}`, (found.get(`${index}/${_id}`) ?? 0) + 1 / (colors[color].copies ?? 1));
    }
  }
  assert.equal(
    found.size,
    Object.values(INDEXES).reduce((sum, [, , documents]) => sum + documents, 0),
  );
  assert(
    [...found.values()].every((share) => share === 1),
    "a copy lacks a document",
  );
  return found.size;
}

/** Gives the exit status. It needs OPENSEARCH_HOME, the folder that holds OpenSearch's `bin` and `config`. */
export async function main() {
  const home = process.env.OPENSEARCH_HOME ?? fail("set OPENSEARCH_HOME, as docs/clusters.md describes");
  const cluster = new Cluster();
  process.once("SIGINT", () => cluster.destroy().then(() => process.exit(1)));
  console.log("opensearch");
  try {
    await cluster.start(home);
    await makeUneven(cluster);
    await checkAwareness(cluster);
    const oneIndex = await listing(cluster, (line) => line.replace("in shards", "in shards/orders"));
    assert((await solve(oneIndex)).findings.some(({ code }) => code === "cluster_unlisted"));
    const begun = await carryOut(cluster, "one index among others", withStorage(oneIndex, "1 GiB"), { byHand: true });
    const even = await carryOut(cluster, "all indexes", withStorage(begun, "1 GiB"), { leastBatches: 2 });
    const drained = await carryOut(cluster, "a drain", withStorage(even, "1 GiB", "node1"), { leastBatches: 2 });
    console.log(`  the copies hold all ${await checkDocuments(cluster, drained)} documents`);
    await checkRefusal(cluster, withStorage(drained, "1 GiB"), "node1");
    return 0;
  } catch (error) {
    console.log(`  FAILS: ${error.message}`);
    return 1;
  } finally {
    await cluster.destroy();
  }
}
