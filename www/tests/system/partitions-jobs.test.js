// Each kind of plan, carried out with the real tools down to the file system's size and its files' checksums.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { attached, carryOut, needsLoop, printedSteps } from "../support/loop.js";
import { image, MIB } from "../support/partitions.js";

const GROW = (number) => ({ changes: [{ resize: number, size: "rest" }] });
const { gather } = await solve(await read("NAME SIZE TYPE\nsda 9G disk\nsda1 9G part"));

/** The output of diskfit's own line, kept to this one disk. */
function gathered(disk) {
  const line = gather.replace("sudo ", "").replace(/(fdisk -l|MOUNTPOINT);/g, '$1 "$DISK";');
  return disk.run(`${line.replace("df -PT", 'df -PT | grep -e ^Filesystem -e "^$DISK"')} 2>&1; true`);
}

const planFor = async (disk, fields) => solve({ ...(await read(gathered(disk))), ...fields });

/** The plan after a click on the suggestion whose label matches. */
async function following(disk, fields, label) {
  const instance = { ...(await read(gathered(disk))), ...fields };
  const { changes, requests } = (await solve(instance)).suggestions.find((suggestion) => suggestion.label.match(label));
  return solve({ ...instance, changes, requests });
}

const mounted = (disk, number, command) =>
  disk.run(`mkdir -p m && mount "$DISK"p${number} m && (cd m && ${command}) && umount m`);

/** Puts files into a partition. The function that it gives checks them, and gives the file system's size in MiB. */
function withFiles(disk, number) {
  const sums = mounted(disk, number, "for f in a b c; do head -c 2M /dev/urandom >$f; done; sha256sum a b c");
  return () => {
    assert.equal(mounted(disk, number, "sha256sum a b c"), sums);
    return Number(mounted(disk, number, "df -m --output=size . | tail -n 1"));
  };
}

const assertAbout = (size, most) => assert(size <= most && size > 0.8 * most, `${size} MiB is not about ${most}`);

for (const [holds, mkfs] of [
  ["ext4", "mkfs.ext4 -q"],
  ["XFS", "mkfs.xfs -q"],
]) {
  test(`${holds} grows into an enlarged disk, by the page's steps`, needsLoop(mkfs.split(" ")[0]), async (t) => {
    const disk = attached(t, 322, "label: gpt\n,\n");
    disk.run(`${mkfs} "$DISK"p1 && truncate -s 802M "$IMAGE" && losetup -c "$DISK"`);
    const size = withFiles(disk, 1);
    assert.match((await planFor(disk)).headline.figure, /^48\d.* MiB of this disk is in no partition/);
    carryOut(disk, await following(disk, {}, "Grow partition 1"));
    assertAbout(size(), 800);
  });
}

test("a file system grows to fill its partition, with no script", needsLoop("mkfs.ext4"), async (t) => {
  const disk = attached(t, 401, "label: dos\n,\n");
  disk.run('mkfs.ext4 -q "$DISK"p1 100M');
  const size = withFiles(disk, 1);
  disk.run('mount "$DISK"p1 m');
  assert.match((await planFor(disk)).headline.figure, /^Partition 1 is 400 MiB, and its file system [89]\d/);
  const result = await following(disk, {}, /^Grow /);
  disk.run("umount m");
  assert(result.steps.every((step) => !step.is_script));
  // Not every kernel lets a test grow a mounted file system, so the last step has no mount to measure.
  carryOut(disk, { ...result, steps: result.steps.slice(0, -1) });
  assertAbout(size(), 400);
});

test("btrfs grows on the right device of its pool, by the script's steps", needsLoop("mkfs.btrfs"), async (t) => {
  const disk = attached(t, 1000, "label: gpt\n,256M\n,256M\n");
  disk.run('mkfs.btrfs -q -d single -m single "$DISK"p1 "$DISK"p2');
  const size = withFiles(disk, 1);
  disk.run(printedSteps(disk, await planFor(disk, { changes: [{ resize: 2, by: "200 MiB" }] })));
  assert.equal(size(), 712);
});

test("LVM in a logical partition gets the room, and so does its volume", needsLoop("lvm"), async (t) => {
  const disk = attached(t, 400, "label: dos\nsize=20M\nsize=101M, type=5\n5 : type=8e\n");
  disk.run('vgcreate my-vg "$DISK"p5 && lvcreate -an -Zn -l 100%FREE -n root my-vg');
  const paste = gathered(disk);
  const result = await solve({ ...(await read(paste)), changes: [2, 5].flatMap((number) => GROW(number).changes) });
  const printed = printedSteps(disk, result);
  assert.match(printed, /^lvextend -r -l \+100%PVS my-vg\/root "\$PART" \|\| exit$/m);
  // The volume is not active, so it has no file system for -r to grow.
  disk.run(printed.replace("lvextend -r", "lvextend"));
  assert.equal(disk.run("lvs --noheadings --units m -o lv_size").trim(), "376.00m");
});

for (const by of ["page", "script"]) {
  test(
    `swap in the way keeps its UUID and label, by the ${by}'s steps`,
    needsLoop("mkswap", "mkfs.ext4"),
    async (t) => {
      const disk = attached(t, 400, "label: dos\nsize=100M\nsize=17M, type=5\n5 : type=82\n");
      disk.run(`mkfs.ext4 -q "$DISK"p1 && mkswap -L "it's swap" "$DISK"p5`);
      const identity = (number) => disk.run(`blkid -p -o value -s UUID -s LABEL "$DISK"p${number}`);
      const [size, old] = [withFiles(disk, 1), identity(5)];
      const result = await following(disk, GROW(1), "Move the swap");
      if (by === "page") carryOut(disk, result, { first: 'swapon "$DISK"p5' });
      else disk.run(printedSteps(disk, result));
      assert.equal(identity(2), old);
      disk.run('grep "^$DISK""p2 " /proc/swaps');
      assertAbout(size(), 383);
    },
  );
}

test("steps that are pasted whole format nothing once the script has stopped", needsLoop("mkfs.ext4"), async (t) => {
  const disk = attached(t, 400, "label: gpt\n,100M\n,16M,S\n");
  disk.run('mkfs.ext4 -q "$DISK"p1 && mkswap "$DISK"p2');
  const input = gathered(disk);
  const diskfit = (...flags) =>
    execFileSync(process.execPath, [inRoot("www/lib/cli.js"), "-", "--accept", "--accept", ...flags], {
      input,
      stdio: "pipe",
    }).toString();
  const pasted = diskfit().replace("DISK=your-disk", ":");
  const makeSwap = JSON.parse(diskfit("--json")).steps.find(({ commands }) => /^mkswap/.test(commands[0]?.command));

  // The disk is no longer the one that was planned for: its second partition holds a file system.
  disk.run('echo ,32M,L | sfdisk -q -N 2 "$DISK"; partx -u "$DISK"; mkfs.ext4 -qF "$DISK"p2');
  const holds = () => disk.run('blkid -p -o value -s TYPE "$DISK"p2');
  assert.equal(disk.run(`${pasted}\necho "status $?"`).includes("status 0"), false, "the script was not saved");
  writeFileSync(join(disk.folder, "partitions.sh"), diskfit("--script"));
  assert.equal(disk.run(`${pasted}\necho "status $?"`).includes("status 0"), false, "the script refuses");
  assert.throws(() => disk.run(`UUID2=random\n${makeSwap.prepare}\n${makeSwap.commands[0].command}`), /not where/);
  assert.equal(holds(), "ext4\n");
});

test("NTFS grows past a recovery partition, which is made again", needsLoop("mkntfs", "ntfsresize"), async (t) => {
  const RECOVERY = "DE94BBA4-06D1-4D40-A16A-BFD50179D6AC";
  const disk = attached(t, 300, `label: gpt\n,60M,EBD0A0A2-B9E5-4433-87C0-68B6B72699C7\n,20M,${RECOVERY}\n`);
  disk.run('mkntfs -Qq "$DISK"p1 && head -c 2M /dev/urandom >file && ntfscp "$DISK"p1 file file');
  const result = await following(disk, GROW(1), "Move the recovery partition");
  assert.match(JSON.stringify(result.steps), /reagentc \/disable.*"is_script":true.*reagentc \/enable/);
  carryOut(disk, result, { replies: "y\n" });
  disk.run('ntfscat -f "$DISK"p1 file | cmp - file');
  assert.match(disk.run('ntfsresize -fi "$DISK"p1'), /Current volume size: \d+ bytes \(292 MB\)/);
  const { type, attrs, start } = disk.table().rows[1];
  assert.deepEqual([type, attrs, start], [RECOVERY, "RequiredPartition GUID:63", 279 * 2048]);
  assert.equal(disk.run('blkid -p -o value -s TYPE "$DISK"p2'), "ntfs\n");
});

test("a BIOS boot partition is made again with its type", needsLoop("mkfs.ext4"), async (t) => {
  const BIOS_BOOT = "21686148-6449-6E6F-744E-656564454649";
  const disk = attached(t, 200, `label: gpt\n,60M\n,2M,${BIOS_BOOT}\n`);
  disk.run('mkfs.ext4 -q "$DISK"p1');
  const size = withFiles(disk, 1);
  const printed = printedSteps(disk, await following(disk, GROW(1), "Move the BIOS boot partition"));
  const [, ahead] = /^(.*)^grub-install --target=i386-pc "\$DISK" /ms.exec(printed);
  disk.run(`${ahead})`);
  assertAbout(size(), 196);
  assert.equal(disk.table().rows[1].type, BIOS_BOOT);
});

for (const label of ["dos", "gpt"]) {
  test(`a ${label} image is attached, shrunk and cut to fit a smaller card`, needsLoop("mkfs.ext4"), async (t) => {
    const disk = attached(t, 300, `label: ${label}\n,10M\n,\n`);
    disk.run('mkfs.ext4 -q "$DISK"p2');
    const [size, old] = [withFiles(disk, 2), disk.table()];
    disk.detach();
    carryOut(disk, await following(disk, { disk: "100 MB" }, "Shrink it to fit"), { holds: "ext4" });
    assert(statSync(disk.path).size <= 100e6);
    assert.doesNotMatch(disk.run('sfdisk -d "$DISK" 2>&1'), /mismatch|corrupt/);
    const withoutSize = ({ header, rows }) => [header.id, rows.map(({ size: _, ...row }) => row)];
    assert.deepEqual(withoutSize(disk.table()), withoutSize(old));
    disk.attach();
    assertAbout(size(), 84);
  });
}

test("an image is enlarged before it is attached", needsLoop("mkfs.ext4"), async (t) => {
  const disk = attached(t, 100, "label: gpt\n,\n");
  disk.run('mkfs.ext4 -q "$DISK"p1');
  const size = withFiles(disk, 1);
  disk.detach();
  carryOut(disk, await planFor(disk, { disk: "300 MiB", ...GROW(1) }), { holds: "ext4" });
  disk.attach();
  assertAbout(size(), 298);
});

test("a gpt disk is copied to one that is no whole number of MiB", needsLoop("mkfs.ext4", "sgdisk"), async (t) => {
  const [disk, target] = [attached(t, 300, "label: gpt\n,\n"), image(t, 99_999_744)];
  disk.run('mkfs.ext4 -q "$DISK"p1');
  const size = withFiles(disk, 1);
  const result = await following(disk, { disk: 99_999_744 }, "Shrink it to fit");
  carryOut(disk, result, { holds: "ext4", first: `TARGET='${target.path}'` });
  assert.match(target.run('sgdisk -v "$DISK"'), /No problems found/);
  assert.deepEqual(target.table().rows, disk.table().rows);
  disk.run(`cmp -i ${MIB} -n ${94 * MIB} "$DISK" '${target.path}'`);
  assertAbout(size(), 94);
});
