import assert from "node:assert/strict";
import { test } from "node:test";
import { fromLink, interpret, read, solve, toLink } from "diskfit";
import { recordedRows, recordedText } from "../support/recorded.js";

const MiB = 2 ** 20;

test("the line for a mounted pool gives its devids, its mount and its kernel", async () => {
  const pool = await read(recordedText("btrfs/gathered-degraded.txt"));
  const disks = pool.devices.map(({ devid, missing }) => [devid, Boolean(missing)]);
  assert.deepEqual(disks.flat(), [1, false, 2, true]);
  assert.deepEqual([pool.mount, pool.kernel, pool.failures], ["read_only", { major: 7, minor: 3 }, undefined]);
});

test("the line for a pool that will not mount gives its profiles and the missing devid", async () => {
  const pool = await read(recordedText("btrfs/gathered-unmounted.txt"));
  assert.deepEqual([pool.data, pool.metadata, pool.mount, pool.devices[1].devid], ["raid1", "raid1", "unmounted", 2]);
  assert.deepEqual((await solve(pool)).candidates, []);
});

test("the range from usage without its rows holds what Linux went on to allocate", async () => {
  for (const { id, outputs, free_bytes: free } of recordedRows("btrfs/in-use.jsonl")) {
    const totals = outputs["usage-b"].replace(/^\s*(\/dev\/|missing|<missing).*\n/gm, "");
    const result = await solve({ ...(await interpret(totals)).instance, metadata_allowance: 0 });
    const { least_bytes: least = result.free_bytes, most_bytes: most = result.free_bytes } = result.partial ?? {};
    assert(least <= free + 32 * MiB && free <= (most ?? Infinity) + 32 * MiB, `${id}: ${least}, ${free}, ${most}`);
  }
});

test("a partial paste is read like any other, and survives a file and a link", async () => {
  const text = recordedText("btrfs/df-and-chunks.txt");
  const { instance, is_partial: isPartial } = await interpret(text);
  assert(isPartial);
  assert.deepEqual(await read(text), instance);
  assert.deepEqual(await read(JSON.stringify(instance)), instance);
  assert.deepEqual(await fromLink(await toLink(instance)), instance);
});

test("the path in the error decides, although another file system is fuller", async () => {
  const paste = `cp: error writing '/data/x': No space left on device
Filesystem Type Size Used Avail Use% Mounted on
/dev/sda1 ext4 50G 48G 2G 96% /
/dev/sdb btrfs 8.0T 3.6T 4.4T 45% /data`;
  assert.equal((await solve(await read(paste))).headline.figure, "Metadata is probably full");
});
