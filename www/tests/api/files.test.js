import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, read, solve, toLink } from "diskfit";

const files = (fields) => ({ version: 1, kind: "files", block_size: 512, ...fields });
const TRACE = "c:5000\nc:900\ne:0:3\nsh:0:2\na:0:5200\nd:1\n";

/** A FAT's counts from the number of free blocks alone, with no disk at all. */
function countedFat(trace, block, blocks) {
  const capacity = Math.floor((blocks * block) / (block + 4));
  const counts = { creates_rejected: 0, extends_rejected: 0, blocks_used: 0, hops: 0 };
  const lengths = [];
  const resize = (id, by) => {
    if (counts.blocks_used + by > capacity) return false;
    lengths[id] += by;
    counts.blocks_used += by;
    return true;
  };
  for (const line of trace.trim().split("\n")) {
    const [action, first, second] = line.split(":").map((field, i) => (i > 0 ? Number(field) : field));
    const length = lengths[first];
    if (action === "c" && !resize(lengths.push(0) - 1, Math.ceil(first / block))) counts.creates_rejected++;
    if (action === "e" && !(length && resize(first, second))) counts.extends_rejected++;
    if (action === "sh" && second < length) resize(first, -second);
    if (action === "d" && length) resize(first, -length);
    if (action === "a" && Math.floor(second / block) < length) counts.hops += Math.floor(second / block);
  }
  return counts;
}

test("a small trace costs what it does on paper", async () => {
  const { methods, disk_verdict } = await solve(files({ trace: TRACE }));
  const row = (figure) => Object.values(methods).map((report) => report[figure]);
  assert.deepEqual(Object.keys(methods), ["contiguous", "fat", "linked", "indexed", "extent", "inode"]);
  assert.deepEqual(row("blocks_used"), [11, 11, 11, 12, 11, 11]);
  assert.deepEqual(row("hops"), [0, 10, 10, 1, 1, 0]);
  assert.deepEqual(row("blocks_moved"), [2, 0, 0, 0, 0, 0]);
  assert.deepEqual(row("overhead_blocks"), [0, 255, 1, 1, 0, 0]);
  assert.deepEqual(row("disk_reads"), [3, 1, 23, 1, 1, 1]);
  assert.deepEqual(row("disk_writes"), [17, 15, 17, 15, 15, 16]);
  assert.deepEqual(disk_verdict.best, ["fat", "indexed", "extent"]);
});

test("a long trace gives the counts that the free blocks alone imply", async () => {
  const round = (i) => {
    const id = (salt) => i - ((i * salt) % Math.min(i + 1, 90));
    const changes = `e:${id(31)}:${i % 40}\nsh:${id(17)}:${i % 70}\nd:${Math.max(0, i - 80)}`;
    return `c:${1 + ((i * 7919) % 90_000)}\na:${id(13)}:${(i * 104_729) % 60_000}\n${changes}\n`;
  };
  const trace = Array.from({ length: 20_000 }, (_, i) => round(i)).join("");
  const expected = countedFat(trace, 512, 6000);
  const { fat } = (await solve(files({ blocks: 6000, trace }))).methods;
  assert(expected.creates_rejected > 100 && expected.hops > 100);
  const found = { ...fat, creates_rejected: fat.create.rejected, extends_rejected: fat.extend.rejected };
  for (const [figure, count] of Object.entries(expected)) assert.equal(found[figure], count, figure);
});

test("sizes past 32 bits are exact", async () => {
  const trace = "c:1\nc:4000000000000\ne:0:1\na:1:3999999999999\n";
  const { contiguous, fat } = (await solve(files({ block_size: "4 KiB", blocks: 2 ** 30, trace }))).methods;
  assert.deepEqual([contiguous.blocks_moved, fat.hops], [976_562_500, 976_562_499]);
});

test("a seed gives the same workload here as natively", async () => {
  const generator = { seed: 7, creates: 3, accesses: 3, extends: 3, shrinks: 3, deletes: 2, largest_file: 2000 };
  const native = "c:998 sh:0:16 e:0:23 d:0 c:483 sh:1:2 a:1:240 a:1:158 a:1:44 d:1 c:1707 e:2:3 sh:2:21 e:2:16";
  assert.deepEqual(
    await solve(files({ block_size: 32, generator })),
    await solve(files({ block_size: 32, trace: native.replaceAll(" ", "\n") })),
  );
});

test("a generated workload of any length has a short link", async () => {
  const instance = files({ generator: { seed: 3, creates: 200, accesses: 4_000_000, largest_file: "512 KiB" } });
  const link = await toLink(instance);
  assert(link.length < 200);
  assert.deepEqual(await fromLink(link), instance);
});

test("a trace file takes its block size from its name, and the rest from the instance at hand", async () => {
  const into = files({ blocks: 99, fit: "best", generator: { seed: 1, creates: 1, largest_file: 1 } });
  const instance = await read(Buffer.from(TRACE.replaceAll("\n", "\r\n")), { name: "input_8_2_5_5_0.txt", into });
  const { assumed, ...settings } = instance;
  assert.deepEqual(settings, files({ block_size: 8, blocks: 99, fit: "best", trace: TRACE }));
  assert.match(assumed[0].message, /keeps its 99 blocks/);
});

test("a trace quoted in a forum post reads as the clean one", async () => {
  const post = `Why so many hops?\n\n${TRACE.toUpperCase().replace(/^/gm, "> ").replaceAll(":", " : ")}\nThanks`;
  assert.deepEqual(await solve(await read(post)), await solve(await read(TRACE)));
});

test("a bad line is refused by its number, whether read or solved", async () => {
  const trace = `${TRACE}e:0\n`;
  const refusal = { code: "invalid", path: "trace", line: 7, message: /Line 7: “e:0” lacks a number/ };
  await assert.rejects(async () => read(trace), refusal);
  await assert.rejects(async () => solve(files({ trace })), refusal);
});

test("a generator past the limit is refused at its field", async () => {
  const generator = { seed: 1, creates: 1, accesses: 1e15, largest_file: 1 };
  await assert.rejects(async () => solve(files({ generator })), { code: "too_large", path: "generator.accesses" });
});

test("an inode's reach is a number even past 2^53", async () => {
  const reach = async (fields) => (await solve(files({ trace: "", ...fields }))).methods.inode.addressable_bytes;
  assert.equal(await reach({ block_size: 2048, inode: { direct: 10, triple: 0 } }), 537_939_968);
  assert.equal(await reach({ block_size: 2 ** 16 }), (12 + 2 ** 14 + 2 ** 28 + 2 ** 42) * 2 ** 16);
});
