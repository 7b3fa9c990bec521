// npm run rehearse -- stacks [MACHINE…] [--record]: pastes diskfit's steps whole into a shell in an emulated Linux.
// With --record, what diskfit's line prints on each machine is saved for the ordinary tests.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, inRoot, onPath } from "../../scripts/shell.js";
import { Guest, PACKAGES, prepare } from "./guest.js";
import { MACHINES } from "./machines.js";

const GATHER = readFileSync(inRoot("crate/partitions/src/steps/gather.txt"), "utf8").replace("sudo ", "");

/** What a machine's `builds` and a job's `check` may call. `place` mounts a device and puts a file on it, or fills it. */
const HELPERS = `
place() {
  mkdir -p "$2" && mount "$1" "$2" && head -c 1M /dev/urandom >"$2/file" && sha256sum "$2/file" >>sums
  [ -z "\${3-}" ] || fallocate -l "$(df -k --output=avail "$2" | awk 'NR == 2 { print int($1 * 0.95) }')K" "$2/ballast"
}
make() { type=$1; shift; "mkfs.$type" -q "$1" && place "$@"; }
lock() {
  echo secret >key && cryptsetup luksFormat --batch-mode --pbkdf pbkdf2 --pbkdf-force-iterations 1000 "$1" key
  cryptsetup open --disable-keyring --key-file key "$1" "$2"
}
bytes() { lvs --noheadings --nosuffix --units b -o lv_size "$1"; }
`;

/** lsblk asks udev what each device holds, and the guest runs no udev. */
const AS_UDEV = `lsblk -nlpo NAME,MAJ:MIN | while read -r device number; do
  blkid -p -o udev "$device" | sed 's/^/E:/' >"/run/udev/data/b$number"
done`;

const diskfit = (input, ...flags) =>
  spawnSync(process.execPath, [inRoot("www/lib/cli.js"), "-", ...flags], { input, encoding: "utf8" });

/** The MiB of each mounted file system. */
async function sizes(guest) {
  const rows = (await guest.run("df -m --output=target,size")).trim().split("\n").slice(1);
  return Object.fromEntries(rows.map((row) => row.split(/\s+/)).map(([mount, mib]) => [mount, Number(mib)]));
}

async function carryOut(guest, { paste = GATHER, volume, disk, grows, mib, check = "true", stops, refused }) {
  const pasted = await guest.run(paste);
  const chosen = volume ? ["--volume", volume] : [];
  const steps = diskfit(pasted, ...chosen, "--accept");
  if (refused) {
    const { findings } = JSON.parse(diskfit(pasted, ...chosen, "--json").stdout);
    assert(steps.status === 2 && findings.some(({ code }) => code === refused), `${pasted}\n${steps.stdout}`);
    return;
  }
  assert.equal(steps.status, 0, `${pasted}\n${steps.stderr}`);
  writeFileSync(join(guest.folder, "partitions.sh"), diskfit(pasted, ...chosen, "--accept", "--script").stdout);
  const named = disk ?? /The paste calls it “(.*)”/.exec(steps.stdout)?.[1];
  const before = await sizes(guest);
  const { status, output } = await guest.attempt(steps.stdout.replace("DISK=your-disk", `DISK=${named}`));
  const story = `${pasted}\n${steps.stdout}\n${output}`;
  assert.equal(status !== 0, Boolean(stops), story);
  await guest.run(`${HELPERS}\nsync; echo 3 >/proc/sys/vm/drop_caches; sha256sum --check --quiet sums\n${check}`);
  const after = await sizes(guest);
  if (grows)
    assert(after[grows] - before[grows] >= mib, `${grows} gained ${after[grows] - before[grows]} MiB\n${story}`);
  assert.deepEqual({ ...after, [grows]: 0 }, { ...before, [grows]: 0 }, story);
}

/** Whether every job on the machine did what it should. */
async function rehearse(name, isRecording) {
  const { disks, builds, jobs } = MACHINES[name];
  const guest = new Guest();
  try {
    await guest.start(disks);
    await guest.run(`${HELPERS}\n${builds}\n${AS_UDEV}`);
    if (isRecording) writeFileSync(inRoot("www/tests/recorded/machines", `${name}.txt`), await guest.run(GATHER));
    for (const job of jobs) await carryOut(guest, job);
    console.log(`${name}: all ${jobs.length} jobs hold`);
    return true;
  } catch (error) {
    console.log(`${name} FAILS: ${error.message}`);
    return false;
  } finally {
    await guest.stop();
  }
}

/** The exit status. */
export async function main(words) {
  if (!["qemu-system-x86_64", "apt-get", "lvm", "cryptsetup", "mdadm", "growpart"].every((tool) => onPath(tool))) {
    fail(`this rehearsal needs Debian, and the packages ${PACKAGES}`);
  }
  const named = words.filter((word) => word !== "--record");
  const unknown = named.find((name) => !Object.hasOwn(MACHINES, name));
  if (unknown) fail(`there is no machine ${unknown}. The machines are ${Object.keys(MACHINES).join(", ")}`);
  prepare();
  let status = 0;
  for (const name of named.length > 0 ? named : Object.keys(MACHINES)) {
    if (!(await rehearse(name, words.includes("--record")))) status = 1;
  }
  return status;
}
