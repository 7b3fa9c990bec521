// npm run rehearse -- scripts [CASE…]: runs the scripts of btrfs plans in an emulated Linux, on pools that are as they were
// pasted and on pools that are not.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { read, solve } from "diskfit";
import { fail, inRoot, onPath } from "../../scripts/shell.js";
import { Guest, PACKAGES, prepare } from "./guest.js";

const GATHER = readFileSync(inRoot("crate/btrfs/src/gather.txt"), "utf8").replace(/^sudo /, "");
const MIB = 2048;
const WRITE = "head -c 8M /dev/urandom >/mnt/file; md5sum /mnt/file >sums; sync";
const ONE = `mkfs.btrfs -q /dev/vda; mount /dev/vda /mnt; ${WRITE}`;
const PAIR = `mkfs.btrfs -q -d raid1 -m raid1 /dev/vda /dev/vdb; mount /dev/vda /mnt; ${WRITE}`;
const WITHOUT_VDB = "umount /mnt; btrfs device scan --forget /dev/vdb";
const MIRROR_IT = [{ add: `${MIB} MiB` }, { convert: { data: "raid1" } }];
const SWAP = "btrfs filesystem mkswapfile -s 32m /mnt/swap; swapon /mnt/swap";
const STALE = `${WITHOUT_VDB}; mount -o degraded /dev/vda /mnt; ${WRITE}; umount /mnt; btrfs device scan; mount /dev/vda /mnt`;

/** `meanwhile` runs after the paste. A script that `stops` must say so in these words, and change nothing. */
const CASES = {
  mirrors: { build: ONE, changes: MIRROR_IT },
  "another-pool-of-the-same-size": {
    build: ONE,
    changes: MIRROR_IT,
    meanwhile: "umount /mnt; mkfs.btrfs -q /dev/vdd; mount /dev/vdd /mnt",
    stops: /is not the pool that was planned for/,
  },
  "swap-file": { build: `${ONE}; ${SWAP}`, changes: MIRROR_IT, finding: "swap_file", stops: /swap file/ },
  "swap-file-turned-off": { build: `${ONE}; ${SWAP}`, changes: MIRROR_IT, meanwhile: "swapoff /mnt/swap" },
  "read-only": { build: ONE, changes: MIRROR_IT, meanwhile: "mount -o remount,ro /mnt", stops: /not mounted writable/ },
  "new-disk-in-use": {
    build: ONE,
    changes: MIRROR_IT,
    meanwhile: "mkfs.ext4 -q /dev/vdc",
    stops: /not blank: it holds ext4/,
  },
  "new-disk-too-small": { build: ONE, changes: [{ add: "3 GiB" }], stops: /NEW1 needs/ },
  "filled-meanwhile": {
    build: ONE,
    changes: MIRROR_IT,
    meanwhile: "fallocate -l 800M /mnt/more; sync",
    stops: /unallocated/,
  },
  "stale-meanwhile": {
    build: PAIR,
    changes: [{ replace: 0, with: `${MIB} MiB` }],
    meanwhile: STALE,
    stops: /^Stopped/m,
  },
  "stale-in-the-log": { build: `${PAIR}; ${STALE}`, finding: "was_degraded" },
  "missing-disk": {
    build: `${PAIR}; ${WITHOUT_VDB}; wipefs -qa /dev/vdb; mount -o degraded /dev/vda /mnt`,
    finding: "degraded",
  },
  "damaged-tree": {
    build: `${ONE}; umount /mnt
      root=$(btrfs inspect-internal dump-super /dev/vda | awk '$1 == "root" { print $2 }')
      for at in $(btrfs-map-logical -l $root /dev/vda | awk '{ print $6 }'); do
        dd if=/dev/zero of=/dev/vda bs=4096 seek=$((at / 4096)) count=1 conv=fsync
      done
      ! mount /dev/vda /mnt`,
    paste: "btrfs filesystem show /dev/vda; dmesg | grep BTRFS",
    changes: MIRROR_IT,
    finding: "damaged",
    isRefused: true,
  },
};

async function rehearse(guest, { build, paste = GATHER, changes, finding, meanwhile = "", stops, isRefused }) {
  await guest.run(`mkdir /mnt\n${build}`);
  const { findings, plan } = await solve({ ...(await read((await guest.attempt(paste)).output)), changes });
  assert(!finding || findings.some(({ code }) => code === finding), `no ${finding} in ${JSON.stringify(findings)}`);
  assert.equal(plan.script === null, Boolean(isRefused), plan.summary);
  if (isRefused) return;

  await guest.run(meanwhile);
  const layout = () => guest.run("btrfs filesystem show /mnt | grep -c devid; btrfs filesystem df /mnt | cut -d: -f1");
  const before = await layout();
  const { status, output } = await guest.attempt(`export MNT=/mnt DEV=/dev/vda NEW1=/dev/vdc\n${plan.script}`);
  assert.equal(status, stops ? 1 : 0, output);
  if (stops) {
    assert.match(output, stops);
    assert.match(output, /Nothing was changed/);
    return assert.equal(await layout(), before);
  }
  assert.doesNotMatch(await layout(), /(Data|System), (single|DUP)|Metadata, (single|DUP)/);
  // The files must be whole without the disk that held them at first.
  await guest.run(`umount /mnt; wipefs -qa /dev/vda; btrfs device scan --forget
    mount -o ro,degraded $(blkid -c /dev/null -o device -t TYPE=btrfs | head -n 1) /mnt; md5sum -c sums`);
}

export async function main(names) {
  if (!onPath("qemu-system-x86_64")) fail(`this rehearsal needs Debian's ${PACKAGES}`);
  const chosen = names.length > 0 ? names : Object.keys(CASES);
  const unknown = chosen.find((name) => !Object.hasOwn(CASES, name));
  if (unknown) fail(`there is no case ${unknown}. The cases are ${Object.keys(CASES).join(", ")}`);
  prepare();
  let passed = 0;
  for (const name of chosen) {
    const guest = new Guest();
    try {
      await guest.start(Array(4).fill({ mib: MIB }));
      await rehearse(guest, CASES[name]);
      console.log(`${name} holds`);
      passed++;
    } catch (error) {
      console.log(`${name} FAILS: ${error.message}`);
    } finally {
      await guest.stop();
    }
  }
  console.log(`${passed} of ${chosen.length} scripts did as they should`);
  return passed === chosen.length ? 0 : 1;
}
