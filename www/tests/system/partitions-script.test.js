// Each guard of the script, on a sparse image with the real tools.
import assert from "node:assert/strict";
import { closeSync, mkdirSync, openSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { image, MIB, needs, restoreIn, spansOf, spansOn } from "../support/partitions.js";

const tools = needs("sfdisk", "fdisk", "sgdisk", "parted", "mkfs.ext4", "resize2fs", "mkswap", "script");
const ADD = { requests: [{ size: "4 MiB" }] };
const blankPlan = (fields) => solve({ version: 1, kind: "partitions", disk: "64 MiB", ...ADD, ...fields });

/** 64 MiB, with partitions from 1 to 9 MiB and from 9 to 25 MiB. */
function twoPartitions(t, label = "gpt", secondType = "L") {
  const disk = image(t, 64 * MIB);
  disk.sfdisk(`label: ${label}\nstart=1M, size=8M\nsize=16M, type=${secondType}\n`);
  return disk;
}

const planFor = async (disk, fields, listing = "fdisk -l") =>
  solve({ ...(await read(disk.run(`${listing} "$DISK" 2>&1`))), ...fields });

/** Makes something in a file of `mib`, and copies that into the second partition. */
const fill = (disk, mib, command) =>
  disk.run(`truncate -s ${mib}M part && ${command} part && dd if=part of="$DISK" bs=1M seek=9 conv=notrunc && rm part`);

function assertStops(disk, { script }, reason, options) {
  const before = disk.bytes();
  const { status, stderr } = disk.guarded(script, options);
  assert.match(stderr, reason);
  assert.notEqual(status, 0);
  assert(disk.bytes().equals(before), "the image changed");
}

function assertApplies(disk, result, options) {
  const outcome = disk.guarded(result.script, options);
  assert.deepEqual([outcome.stderr, outcome.status], ["", 0]);
  assert.deepEqual(spansOn(disk), spansOf(result));
  return outcome;
}

test("a blank disk gets its table, and restoring makes it blank again", tools, async (t) => {
  for (const label of ["gpt", "dos"]) {
    const disk = image(t, 64 * MIB);
    const requests = ["it's", '"; touch x', "$(touch y)", "a", "b", "c"].map((name) => ({ name, size: "2M" }));
    const outcome = assertApplies(disk, await blankPlan({ label, requests }));
    if (label === "gpt")
      assert.deepEqual(
        disk.table().rows.map(({ name }) => name),
        requests.map(({ name }) => name),
      );
    disk.run(restoreIn(outcome));
    assert(disk.bytes().equals(Buffer.alloc(64 * MIB)));
  }
});

test("a disk said to be blank must have no signature, and no data where the table goes", tools, async (t) => {
  const [result, disk] = [await blankPlan(), image(t, 64 * MIB)];
  assertStops(twoPartitions(t), result, /holds: .*gpt/);
  disk.run('echo loader | dd of="$DISK" bs=1k seek=8 conv=notrunc');
  assertStops(disk, result, /boot loader.*OVERWRITE=yes/);
  disk.run('mkfs.ext4 -qF "$DISK"');
  assertStops(disk, result, /holds: ext4/, { OVERWRITE: "yes" });
  disk.run('wipefs -a "$DISK"');
  assertApplies(disk, result, { OVERWRITE: "yes" });
});

test("the size must be the plan's, or a little more if that is the size on the box", tools, async (t) => {
  assertStops(image(t, 65 * MIB), await blankPlan(), /enter 68157440 B as its size/);
  assertStops(image(t, 66_990_080), await blankPlan({ disk: "67 MB" }), /as its size/);
  assertApplies(image(t, 64 * MIB), await blankPlan({ disk: "67 MB" }));
  assertStops(image(t, 64 * MIB), await blankPlan({ sector_size: 4096 }), /--sector-size 4096/);
});

test("a guessed size will do, unless the rest depends on it", tools, async (t) => {
  const disk = twoPartitions(t, "dos");
  const rest = { changes: [{ delete: 2 }, { resize: 1, size: "rest" }] };
  assertStops(disk, await planFor(disk, rest, "sfdisk -d"), /as its size/);
  assertApplies(disk, await planFor(disk, { changes: [{ delete: 2 }] }, "sfdisk -d"));
});

test("a twin with the same layout is told by its id, and so is its backup", tools, async (t) => {
  const [disk, twin] = [twoPartitions(t), twoPartitions(t)];
  const result = await planFor(disk, ADD);
  assertStops(twin, result, /another disk/);
  const restore = restoreIn(assertApplies(disk, result));
  assert.throws(() => twin.run(restore.replace(/^DISK='[^']*'/, "")), /not of/);
});

test("a shrink needs the user's word, and no word will do while the file system is too large", tools, async (t) => {
  const disk = twoPartitions(t);
  const result = await planFor(disk, { changes: [{ resize: 2, size: "8 MiB" }] });
  assertStops(disk, result, /cannot measure.*SHRUNK=yes/s);
  fill(disk, 16, "mkfs.ext4 -q");
  assertStops(disk, result, /ext4 in partition 2 takes 16777216 bytes/, { SHRUNK: "yes" });
  const { command } = result.steps.flatMap((step) => step.commands).find(({ holds }) => holds === "ext4");
  disk.run(`dd if="$DISK" of=p bs=1M skip=9 count=16; PART=p; ${command}`);
  disk.run('dd if=p of="$DISK" bs=1M seek=9 conv=notrunc');
  assertStops(disk, result, /SHRUNK=yes/);
  assertApplies(disk, result, { SHRUNK: "yes" });
  disk.run('dd if="$DISK" of=p bs=1M skip=9 count=8 && e2fsck -fn p');
});

test("at a terminal it asks, and only yes will do", tools, async (t) => {
  const disk = twoPartitions(t);
  writeFileSync(join(disk.folder, "plan.sh"), (await planFor(disk, ADD)).script);
  const answer = (reply) => disk.run("script -qc 'sh plan.sh' /dev/null", `${reply}\n`);
  assert.match(answer("y"), /Add partition 3, of 4 MiB.*did not type yes/s);
  assert.equal(spansOn(disk).length, 2);
  assert.match(answer("yes"), /new table is written/);
});

test("an enlarged disk is grown into, and the file system's own step is named", tools, async (t) => {
  for (const listing of ["fdisk -l", "sfdisk -d", "sgdisk -p"]) {
    const disk = twoPartitions(t);
    fill(disk, 16, "mkfs.ext4 -q");
    truncateSync(disk.path, 96 * MIB);
    const { stdout } = assertApplies(disk, await planFor(disk, { changes: [{ resize: 2, size: "rest" }] }, listing));
    assert.equal(spansOn(disk)[1][2], 86 * 2048);
    assert.match(stdout, /losetup.*^case \$\(blkid.*ext\[234\]\).*resize2fs "\$PART".*^esac \|\| exit$/ms);
    assert.doesNotMatch(disk.run('sfdisk -d "$DISK" 2>&1'), /mismatch|not on the end/);
  }
});

test("swap in the way is moved, under its old UUID, but only if it is swap", tools, async (t) => {
  const disk = twoPartitions(t, "gpt", "S");
  const [{ changes, requests }] = (await planFor(disk, { changes: [{ resize: 1, size: "rest" }] })).suggestions;
  const result = await planFor(disk, { changes, requests });
  fill(disk, 16, "mkfs.ext4 -q");
  assertStops(disk, result, /marked as swap, but holds ext4/);
  fill(disk, 16, "mkswap -U 11111111-2222-3333-4444-555555555555");
  assert.match(assertApplies(disk, result).stdout, /UUID2=11111111-.*mkswap -U "\$\{UUID2/s);
});

test("a hybrid MBR is kept, and its partitions are left alone", tools, async (t) => {
  const disk = twoPartitions(t);
  disk.run('sgdisk -h 2 "$DISK"');
  const mbr = disk.bytes().subarray(0, 512);
  assertStops(disk, await planFor(disk, { changes: [{ resize: 2, size: "rest" }] }), /hybrid MBR/);
  assertApplies(disk, await planFor(disk, ADD));
  assert.deepEqual(disk.bytes().subarray(0, 512), mbr);
});

test("a damaged table, an image that is open, and a backup that cannot be saved all stop it", tools, async (t) => {
  const disk = twoPartitions(t);
  const result = await planFor(disk, { changes: [{ delete: 2 }] });
  assertStops(disk, result, /no backup can be saved/, { BACKUP_DIR: join(disk.folder, "absent") });
  assertStops(disk, result, /DISK is not set/, { DISK: "" });
  const held = openSync(disk.path, "r");
  assertStops(disk, result, /has .* open/);
  closeSync(held);
  disk.run('echo damage | dd of="$DISK" bs=512 seek=3 conv=notrunc');
  assertStops(disk, result, /needs mending/);
});

test("a failure half way is undone", tools, async (t) => {
  const disk = twoPartitions(t);
  const result = await planFor(disk, { changes: [{ delete: 2 }], ...ADD });
  const real = disk.run("command -v sfdisk").trim();
  mkdirSync(join(disk.folder, "bin"));
  const PATH = `${disk.folder}/bin:${process.env.PATH}`;
  for (const [status, reason] of [
    [1, /could not make the change/],
    [0, /another table than was planned/],
  ]) {
    const failing = `#!/bin/sh\ncase "$*" in *--append*) exit ${status} ;; esac\nexec ${real} "$@"\n`;
    writeFileSync(join(disk.folder, "bin/sfdisk"), failing, { mode: 0o755 });
    assertStops(disk, result, reason, { PATH });
  }
});

test("a script that was cut short, or whose plan does not fit, writes nothing", tools, async (t) => {
  const disk = twoPartitions(t);
  const { script } = await planFor(disk, ADD);
  for (const length of [script.length - 2, script.length >> 1])
    assertStops(disk, { script: script.slice(0, length) }, /yntax|EOF/);
  assertStops(
    disk,
    await planFor(disk, { changes: [{ delete: 2 }], requests: [{ size: "1 GiB" }] }),
    /until everything fits/,
  );
});
