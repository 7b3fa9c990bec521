// Whole machines, as recorded from a real kernel: which file system the answer is about, and how sure it is.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { recordedText } from "../support/recorded.js";

/** Each machine's file system that is running out, and the disk that its room is on. */
const FULL = {
  "plain-partitions": ["/srv", "vda"],
  encryption: ["/srv", "vda"],
  "thin-pools": ["/db", "vda"],
  "group-on-two-disks": ["/srv", "vda"],
  "swap-and-logicals": ["/srv", "vda"],
  raid: ["/srv", "vda"],
};
const MACHINES = Object.keys(FULL).map((name) => [name, recordedText(`machines/${name}.txt`)]);

const codes = ({ findings }) => findings.map(({ code }) => code);
const commands = ({ steps }) =>
  steps.flatMap((step) => [step.prepare, ...step.commands.map((it) => it.command)]).join("\n");
const hasWarning = ({ findings }) => findings.some(({ severity }) => severity !== "note");
const chosen = ({ file_systems: all }) => all.find((it) => it.is_chosen)?.name;

/** The result once the first suggestion is taken. */
async function planned(instance) {
  const result = await solve(instance);
  const [offer] = result.suggestions;
  return offer ? solve({ ...instance, changes: offer.changes, requests: offer.requests }) : result;
}

/** The outputs of fdisk, lsblk, df, pvs and lvs. */
const outputsIn = (text) => text.split(/^(?=NAME|Filesystem| {2}PV | {2}LV )/m);

const orders = (items) =>
  items.length < 2 ? [items] : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

for (const [name, text] of MACHINES) {
  test(`${name}: the first offer is a whole plan for the file system that is full`, async () => {
    const instance = await read(text);
    const plan = await planned(instance);
    assert.deepEqual([chosen(await solve(instance)), instance.name], FULL[name]);
    assert.deepEqual([chosen(plan), plan.refused_changes, hasWarning(plan)], [FULL[name][0], [], false]);
    assert.match(plan.steps.at(-1).commands[0].command, /^df -h/);
  });

  test(`${name}: its listings give the same instance one after another, in any order`, async () => {
    const together = await read(text);
    for (const order of orders(outputsIn(text)).filter((_, i) => i % 5 === 0)) {
      let into;
      for (const output of order) into = await read(output, { into });
      assert.deepEqual(into, together, order.map((output) => output.slice(0, 6)).join());
    }
  });

  test(`${name}: with any row removed or cut short, the commands are the same or there is a warning`, async () => {
    const [lines, whole] = [text.split("\n"), commands(await planned(await read(text)))];
    for (const [at, line] of lines.entries()) {
      const cuts = [0.3, 0.6, 0.85].map((share) => lines.with(at, line.slice(0, line.length * share)));
      for (const changed of [lines.toSpliced(at, 1), ...cuts]) {
        const instance = await read(changed.join("\n")).catch((error) =>
          assert.match(error.code, /unreadable|invalid/),
        );
        const plan = instance && (await planned(instance));
        const holds = !plan || !commands(plan) || hasWarning(plan) || commands(plan) === whole;
        assert(holds, `line ${at + 1}, “${line}” as “${changed[at]}”:\n${plan && commands(plan)}`);
      }
    }
  });
}

const [GIB, machine] = [2 ** 30, Object.fromEntries(MACHINES)];
const diskfit = (input, ...flags) =>
  spawnSync(process.execPath, [inRoot("www/lib/cli.js"), "-", ...flags], { input, encoding: "utf8" });

const TWO_VOLUMES = `NAME SIZE TYPE MOUNTPOINT
sda 100G disk
└─sda1 50G part
  ├─vg-root 25G lvm /
  └─vg-var 25G lvm /var
`;
const df = (root, other) => `/dev/mapper/vg-root 25G 1G 1G ${root}% /\n/dev/mapper/vg-var 25G 1G 1G ${other}% /var\n`;

test("the user is asked unless one file system is clearly the fullest", async () => {
  for (const [usage, expected] of [
    ["", undefined],
    [df(20, 50), undefined],
    [df(95, 99), undefined],
    [df(20, 90), "/var"],
    [df(99, 82), "/"],
  ]) {
    const instance = await read(TWO_VOLUMES + usage);
    const [result, resized] = [
      await solve(instance),
      await solve({ ...instance, changes: [{ resize: 1, size: "rest" }] }),
    ];
    assert.deepEqual([chosen(result), chosen(resized)], [expected, expected], usage);
    assert.deepEqual(
      [codes(result).includes("choose_volume"), /lvextend/.test(commands(resized))],
      [!expected, !!expected],
    );
  }
});

test("--volume chooses another file system, on whichever disk it lies", () => {
  const result = JSON.parse(diskfit(machine["plain-partitions"], "--volume", "/home", "--accept", "--json").stdout);
  assert.deepEqual([chosen(result), result.disks.find((disk) => disk.is_open).name], ["/home", "vdb"]);
  assert.match(commands(result), /xfs_growfs/);
  assert.equal(diskfit(machine["plain-partitions"], "--volume", "/nowhere").status, 2);
});

test("a volume spreads onto another disk only by the user's choice, and with a warning", async () => {
  const instance = await read(machine["group-on-two-disks"]);
  assert.doesNotMatch(commands(await planned(instance)), /vdb/);
  const spread = await solve({ ...instance, changes: [{ grow: "/srv", onto: ["vdb"] }] });
  assert(/vdb1/.test(commands(spread)) && codes(spread).includes("new_disk"));
});

test("a disk that is in use as a whole gets no table", async () => {
  const text =
    "Disk /dev/vdb: 8 GiB, 8589934592 bytes, 16777216 sectors\nNAME SIZE TYPE FSTYPE\nvdb 8G disk linux_raid_member\n└─md0 8G raid1";
  const result = await solve({ ...(await read(text)), requests: [{ size: GIB }] });
  assert.deepEqual([result.steps, result.script_refused, result.sfdisk_mode], [[], true, "nothing"]);
  assert(codes(result).includes("no_table") && codes(result).includes("not_modelled"));
});

test("a paste of another machine replaces the open one", async () => {
  for (const other of [TWO_VOLUMES, machine.encryption]) {
    assert.deepEqual(await read(other, { into: await read(machine.raid) }), await read(other));
  }
});

test("disks under ZFS are no btrfs pool, and their room is not known", async () => {
  const tree = "NAME SIZE TYPE\nsda 90G disk\n└─sda1 40G part\nsdb 90G disk\n└─sdb1 40G part\n";
  for (const type of ["", "zfs"]) {
    const result = await solve(
      await read(`${tree}my-pool/ROOT/os-1 ${type} 40G 38G 2G 96% /\n/dev/fuse 128M 0 128M 1% /etc/pve`),
    );
    assert.deepEqual([result.headline.figure, result.suggestions, hasWarning(result)], ["/ is 96% full", [], false]);
    assert(codes(result).includes("not_modelled") && result.file_systems[0].gain_bytes === null);
  }
});

test("a cloud image's boot partitions lie ahead of the others", async () => {
  const tree =
    "NAME SIZE TYPE MOUNTPOINT\nsda 128G disk\nsda1 500M part /boot\nsda2 63G part /\nsda14 4M part\nsda15 495M part";
  assert.match(commands(await planned(await read(tree))), /growpart "\$DISK" 2/);
});

test("room that vgs shows on one of several disks is only an upper bound", async () => {
  const vgs = (members) => `${df(95, 1)}VG #PV #LV #SN Attr VSize VFree\nvg ${members} 2 0 wz--n- 100.00g 50.00g`;
  assert.match((await solve(await read(vgs(1)))).headline.aside, /about 50 GiB/);
  assert.match((await solve(await read(vgs(2)))).headline.aside, /up to 50 GiB/);
});
