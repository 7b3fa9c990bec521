import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { inRoot } from "../../scripts/shell.js";

const TABLE = `Disk /dev/sda: 4 GiB, 4294967296 bytes, 8388608 sectors
Disklabel type: dos
Device    Boot Start     End Sectors Size Id Type
/dev/sda1       2048 4196351 4194304   2G 8e Linux LVM
`;

const diskfit = (input, ...flags) =>
  spawnSync(process.execPath, [inRoot("www/lib/cli.js"), "-", ...flags], { input, encoding: "utf8" });

test("a typed plus grows a partition by that much, and the steps go on to the volume", () => {
  assert.match(
    diskfit(TABLE, "--resize", "1=+1G").stdout,
    /^# Partition 1 grows to 3 GiB.*partitions\.sh.*pvresize.*lvextend/s,
  );
});

test("--script prints the script, or nothing and exits with 2", () => {
  const made = diskfit(TABLE, "--resize", "1=rest", "--script");
  assert.deepEqual([made.status, made.stdout.split("\n")[0]], [0, "#!/bin/sh"]);
  for (const [input, size, reason] of [
    [TABLE, "1=+9G", /at most 4 GiB/],
    ["NAME SIZE TYPE\nsda 9G disk\nsda1 1G part", "1=+1G", /fdisk -l; lsblk.*rounded/s],
  ]) {
    const { status, stdout, stderr } = diskfit(input, "--resize", size, "--script");
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, reason);
  }
});

test("--accept takes the first suggestion, which moves the swap too", () => {
  const withSwap = `${TABLE}/dev/sda2 4196352 5244927 1048576 512M 82 Linux swap\n`;
  assert.match(diskfit(withSwap).stdout, /Grow partition 1.*: add --accept/);
  assert.equal(diskfit(withSwap, "--accept").stdout, diskfit(withSwap, "--accept", "--accept").stdout);
  assert.match(diskfit(withSwap, "--accept", "--accept").stdout, /^# Partition 1 grows to 3.5 GiB.*mkswap/s);
});

test("--resize serves a pool too, and each kind refuses the other's flags", () => {
  const pool = JSON.stringify({ version: 1, kind: "btrfs", devices: [{ size: "2 TB" }, { size: "2 TB" }] });
  assert.equal(diskfit(pool, "--resize", "1=1TB").status, 0);
  assert.match(diskfit(pool, "--delete", "1").stderr, /changes a partition table/);
  assert.match(diskfit(TABLE, "--remove", "1").stderr, /changes a btrfs pool/);
});
