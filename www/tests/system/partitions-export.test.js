// Applies the exported scripts to sparse images with the real tools, and reads the tables back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { image, needs, spansOf, spansOn } from "../support/partitions.js";

const GIB = 2 ** 30;
const NAMES = [
  'a"; b',
  "$(touch x)",
  "`touch y`",
  "a, b: c",
  "données 日本",
  "it's",
  "\\x41\\",
  "-h",
  " a  b ",
  "5",
  "",
];
const TYPES = ["linux", "efi", "swap", "lvm", "raid", "windows", "fat32"];

const APPLY = {
  sfdisk: (disk, result) => disk.sfdisk(result.sfdisk_script),
  parted: (disk, result) => disk.run(result.parted_script),
};

const plan = (fields) => solve({ version: 1, kind: "partitions", ...fields });
const requestsOf = (types) => NAMES.map((name, i) => ({ name, type: types[i % types.length], size: 20_000_001 + i }));

const PLANS = {
  "gpt with every type and awkward names": {
    disk: GIB,
    label: "gpt",
    requests: [...requestsOf([...TYPES, "bios-boot", "microsoft-reserved"]), { size: "rest" }],
  },
  "dos with logicals": { disk: GIB, label: "dos", requests: [{ size: "rest" }, ...requestsOf(TYPES)] },
  "dos up to its last number": { disk: GIB, label: "dos", requests: Array(59).fill({ size: "2M" }) },
  "dos on a disk past 2 TiB": { disk: 3000 * GIB, label: "dos", requests: [{ size: "1T" }, { size: "rest" }] },
  "gpt on a grain of one sector": { disk: GIB, label: "gpt", grain: 512, requests: [{ size: 1 }, { size: "rest" }] },
  "libvirt's cylinders": { disk: GIB, label: "dos", policy: "libvirt", requests: requestsOf(TYPES) },
};

for (const [title, fields] of Object.entries(PLANS)) {
  test(`sfdisk and parted write the same table: ${title}`, needs("sfdisk", "parted"), async (t) => {
    const result = await plan(fields);
    assert.deepEqual(result.refused, []);
    const [bySfdisk, byParted] = Object.values(APPLY).map((apply) => {
      const disk = image(t, fields.disk);
      apply(disk, result);
      assert.deepEqual(spansOn(disk), spansOf(result));
      assert.deepEqual(disk.files(), ["my disk.img"], "no name ran as a command");
      return disk.table().rows.map(({ uuid: _, ...row }) => row);
    });
    assert.deepEqual(bySfdisk, byParted);
    const names = fields.label === "gpt" ? fields.requests.map(({ name }) => name ?? "") : bySfdisk.map(() => "");
    assert.deepEqual(
      bySfdisk.map(({ name }) => name ?? ""),
      names,
    );
  });
}

const TABLES = {
  gpt: `label: gpt
table-length: 64
first-lba: 34
2 : start=34, size=4000, type=DE94BBA4-06D1-4D40-A16A-BFD50179D6AC, name="a\\x22; \\x24(x), y: \\xc3\\xa9\\x5c", attrs="RequiredPartition GUID:60,63"
7 : start=600000, size=70001, type=U, attrs="LegacyBIOSBootable"
`,
  dos: `label: dos
1 : start=63, size=100000, type=27, bootable
3 : start=400000, size=1000000, type=5
5 : start=400063, size=50000, type=82
6 : start=900063, size=50000, type=da
`,
};

const LISTINGS = [
  ['sfdisk -d "$DISK"', ["gpt", "dos"]],
  ['LC_ALL=C.UTF-8 sfdisk -J "$DISK"', ["gpt", "dos"]],
  ['fdisk -l "$DISK"', ["gpt", "dos"]],
  ['parted -m "$DISK" unit s print', ["gpt", "dos"]],
  ['parted "$DISK" unit B print free', ["gpt", "dos"]],
  ['sgdisk -p "$DISK"', ["gpt"]],
];

for (const [command, labels] of LISTINGS) {
  const tools = needs("sfdisk", "parted", /\w*(?:disk|parted)/.exec(command)[0]);
  for (const label of labels) {
    test(`existing ${label} partitions stay as they are after ${command}`, tools, async (t) => {
      const disk = image(t, GIB);
      disk.sfdisk(TABLES[label]);
      const before = disk.table();
      const result = await solve({ ...(await read(disk.run(command))), disk: GIB, requests: requestsOf(TYPES) });
      assert.deepEqual([result.sfdisk_mode, result.parted_mode, result.refused], ["nothing", "nothing", []]);
      const { status, stderr } = disk.guarded(result.script);
      assert.equal(status, 0, stderr);
      assert.deepEqual(spansOn(disk), spansOf(result));
      const { header, rows } = disk.table();
      const kept = rows.filter(({ number }) => before.rows.some((row) => row.number === number));
      assert.deepEqual({ header, rows: kept }, before);
    });
  }
}

test("a script with nothing to run leaves the table alone", needs("sfdisk", "fdisk"), async (t) => {
  const disk = image(t, GIB);
  disk.sfdisk(TABLES.gpt);
  const before = disk.table();
  const result = await solve(await read(disk.run('fdisk -l "$DISK"')));
  assert.deepEqual([result.sfdisk_mode, result.parted_mode], ["nothing", "nothing"]);
  for (const apply of Object.values(APPLY)) apply(disk, result);
  assert.deepEqual(disk.table(), before);
});

test("both scripts work with 4096-byte sectors", needs("fdisk", "parted"), async (t) => {
  // sfdisk 2.38 cannot set the sector size of an image, but fdisk can, and loads the same scripts.
  const byFdisk = (disk, result) =>
    disk.run(`cat > s; printf 'I\\ns\\nw\\n' | fdisk -b 4096 "$DISK"`, result.sfdisk_script);
  for (const label of ["gpt", "dos"]) {
    for (const apply of [byFdisk, APPLY.parted]) {
      // parted 3.5 crashes now and then on making an extended partition with these sectors, whatever the script.
      const requests = requestsOf(TYPES).slice(0, label === "dos" && apply === APPLY.parted ? 3 : undefined);
      const result = await plan({ disk: GIB, sector_size: 4096, label, requests: [...requests, { size: "rest" }] });
      const disk = image(t, GIB, 4096);
      apply(disk, result);
      for (const command of ['fdisk -b 4096 -l "$DISK"', 'parted -m "$DISK" unit s print']) {
        assert.deepEqual(spansOf(await solve(await read(disk.run(command)))), spansOf(result));
      }
    }
  }
});
