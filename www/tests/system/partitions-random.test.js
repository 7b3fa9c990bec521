// Runs the guarded script on random images, half of which have changed since the plan was made. Every sector of an image
// starts out different from every other, so that no stray write can go unseen.
import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { image, MIB, needs, restoreIn, spansOf, spansOn } from "../support/partitions.js";

const CASES = Number(process.env.SCRIPT_CASES ?? 48);
const FIRST_SEED = Number(process.env.SCRIPT_SEED ?? 1);
const [DISK_MIB, PER_MIB] = [32, 2048];
const SHELLS = ["dash", "bash", "busybox sh"];
const LISTINGS = ['fdisk -l "$DISK"', 'sfdisk -d "$DISK"', 'sfdisk -J "$DISK"', 'parted -sm "$DISK" unit s print'];

const FILLING = Buffer.alloc(DISK_MIB * MIB);
for (let sector = 1; sector < DISK_MIB * PER_MIB; sector++)
  FILLING.fill(`${sector} `, sector * 512, (sector + 1) * 512);

/** Whole numbers below a bound, from a seed. */
function randomFrom(seed) {
  let state = BigInt(seed);
  const below = (bound) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 33n) % bound;
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** Partitions with gaps between some, a few of them off the grain. On dos, the last ones may be logical. */
function randomTable({ below, pick }, label) {
  const rows = [];
  let at = pick([1, 1, 3]) * PER_MIB;
  const add = (fields, lead = 0) => {
    const [shift, size] = [pick([0, 0, 0, 63]), (1 + below(3)) * PER_MIB];
    rows.push(`start=${at + lead + shift}, size=${size - shift}, type=${pick(["L", "L", "S"])}${fields}`);
    at += lead + size + pick([0, 0, 1]) * PER_MIB;
  };
  for (let i = 0, count = 1 + below(3); i < count; i++) {
    add(label === "gpt" ? `, name="it's ${i}", attrs="GUID:6${i}"` : pick(["", ", bootable"]));
  }
  if (label === "dos" && below(3) > 0) {
    const [start, index] = [at, rows.length];
    for (let count = 1 + below(3); count > 0; count--) add("", PER_MIB);
    rows.splice(index, 0, `start=${start}, size=${at - start}, type=5`);
  }
  return `label: ${label}\n${rows.join("\n")}\n`;
}

/** What no listing shows, and the script must keep. */
const QUIRKS = [
  "true",
  'parted -s "$DISK" disk_set pmbr_boot on',
  'sgdisk -j 2016 "$DISK"',
  'sgdisk -h 1 "$DISK"',
  `truncate -s ${DISK_MIB + 8}M "$DISK"`,
];

/** Ways for a disk to differ from its plan. After any of them the script must write nothing. */
const DRIFTS = [
  (disk) => disk.run('sfdisk -q --delete "$DISK" 1'),
  (disk, { rows }) =>
    rows.some(({ number }) => number === 4)
      ? disk.run('sfdisk -q --delete "$DISK" 4')
      : disk.sfdisk(`4 : start=${(DISK_MIB - 2) * PER_MIB}, size=8\n`, "--append"),
  (disk) => disk.sfdisk("size=100\n", "-N 1"),
  (disk) => disk.sfdisk(`label: ${disk.table().header.label === "gpt" ? "dos" : "gpt"}\nsize=1M\n`),
  (disk) => disk.run('wipefs -qaf "$DISK"'),
  (disk) => disk.run(`printf '_BHRfS_M' | dd of="$DISK" bs=1 seek=65600 conv=notrunc`),
  (disk) => truncateSync(disk.path, 2 * MIB),
];

async function randomPlan({ below, pick }, instance) {
  for (;;) {
    const change = ({ number }) =>
      pick([[], [], [{ delete: number }], [{ resize: number, size: pick(["rest", "1M", "4M"]) }]]);
    const request = () => ({ size: pick(["1M", "2M", "rest"]), type: pick(["linux", "swap"]), name: "n'ew $(x)" });
    const result = await solve({
      ...instance,
      changes: instance.existing.flatMap(change),
      requests: Array.from({ length: below(4) }, request),
    });
    if (result.script_mode !== "nothing") return result;
  }
}

/** Fails unless the sectors that differ all belong to the table: none is in a partition, a boot area or boot code. */
function assertOnlyTheTableChanged(label, result, before, after) {
  const sectors = after.length / 512;
  const entries = Number(before.readBigUInt64LE(512 + 72));
  // Data is what a partition has both before and after. The space that it gains may have held a boot record.
  const endBefore = ({ existing, end }) => result.before.find((old) => old.existing === existing)?.end ?? end;
  const kept = result.partitions
    .filter(({ role, existing }) => role !== "extended" && existing !== null)
    .map((p) => ({ start: p.start, end: Math.min(p.end, endBefore(p)) }));
  const isTable = (at) =>
    label === "gpt"
      ? at < 2 || (at >= entries && at < entries + 32) || at >= sectors - 33
      : at === 0 || after.readUInt16BE(at * 512 + 510) === 0x55aa;
  for (let at = 0; at < sectors; at++) {
    if (before.compare(after, at * 512, (at + 1) * 512, at * 512, (at + 1) * 512) === 0) continue;
    assert(isTable(at), `sector ${at} changed`);
    assert(!kept.some(({ start, end }) => start <= at && at <= end), `sector ${at} is data`);
  }
  assert.deepEqual(after.subarray(0, label === "gpt" ? 458 : 446), before.subarray(0, label === "gpt" ? 458 : 446));
  if (label === "gpt") assert.deepEqual(after.subarray(462, 512), before.subarray(462, 512));
}

/** Gives what became of one random disk. */
async function trial(t, seed) {
  const random = randomFrom(seed);
  const [label, disk] = [random.pick(["gpt", "dos"]), image(t, DISK_MIB * MIB)];
  writeFileSync(disk.path, FILLING);
  disk.sfdisk(randomTable(random, label));
  const quirk = label === "gpt" ? random.pick(QUIRKS) : "true";
  disk.run(quirk);
  const result = await randomPlan(random, await read(disk.run(`${random.pick(LISTINGS)} 2>&1`)));
  const table = disk.table();
  const drift = random.below(2) === 0 ? random.pick(DRIFTS) : undefined;
  drift?.(disk, table);

  const before = disk.bytes();
  const outcome = disk.guarded(result.script, { shell: SHELLS[seed % SHELLS.length], SHRUNK: "yes" });
  const after = disk.bytes();
  if (outcome.status !== 0) {
    assert(after.equals(before), `it failed, and yet it wrote: ${outcome.stderr}`);
    assert.match(outcome.stderr, drift ? /^Stopped: / : /hybrid MBR|as its size in diskfit/);
    disk.remove();
    return "stopped";
  }
  assert(!drift, `it wrote to a disk that had changed by ${drift}`);
  assert.deepEqual(spansOn(disk), spansOf(result));
  assertOnlyTheTableChanged(label, result, before, after);
  const { header, rows } = disk.table();
  assert.equal(header.id, table.header.id);
  const rest = ({ number, size, ...others }) => others;
  for (const { start, role } of result.partitions.filter(({ existing }) => existing !== null)) {
    assert.deepEqual(...[rows, table.rows].map((list) => rest(list.find((row) => row.start === start))), role);
  }
  disk.run(restoreIn(outcome));
  assert(disk.bytes().equals(before), "restoring left a difference");
  disk.remove();
  return "applied";
}

test(
  "on random disks, the script does what was planned or leaves every byte",
  needs("sfdisk", "parted", "sgdisk", "dash", "busybox"),
  async (t) => {
    const outcomes = { applied: 0, stopped: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      const outcome = await trial(t, seed).catch((cause) =>
        Promise.reject(new Error(`seed ${seed}: ${cause.message}`, { cause })),
      );
      outcomes[outcome]++;
    }
    t.diagnostic(JSON.stringify(outcomes));
    assert(Math.min(outcomes.applied, outcomes.stopped) >= CASES / 4);
  },
);
