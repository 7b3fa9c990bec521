// A link holds nothing that identifies a machine, and gives the same figures.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { read, solve, toSvg, withoutIds } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { examples } from "../support/figures.js";

const recorded = (folder) =>
  readdirSync(inRoot("www/tests/recorded", folder))
    .filter((name) => /\.(txt|json)$/.test(name))
    .map((name) => readFileSync(inRoot("www/tests/recorded", folder, name), "utf8"));

/** Checks that none of `ids` is left, that the figure is the same, and gives the result. */
async function checked(instance, ids) {
  const plain = withoutIds(instance);
  const [before, after] = [await solve(instance), await solve(plain)];
  const text = JSON.stringify([plain, after]).toLowerCase();
  assert.deepEqual(
    ids.filter((id) => text.includes(id.toLowerCase())),
    [],
  );
  const figures = ({ headline, usable_bytes, peak, served, partitions }) => [
    headline.figure.match(/[\d.]+\s\w*B/g),
    usable_bytes,
    peak,
    served,
    partitions?.map(({ start, end }) => [start, end]),
  ];
  assert.deepEqual(figures(after), figures(before));
  assert.equal(withoutIds(plain), plain);
  assert.equal(
    after.findings.some(({ code }) => code === "ids_left_out"),
    plain !== instance,
  );
  return after;
}

test("no recorded paste keeps a UUID but those of partition types", async () => {
  for (const paste of ["machines", "partitions", "btrfs", "replicas"].flatMap(recorded)) {
    const uuids = [...paste.matchAll(/(?:uuid|id|identifier|GUID\))"?[:=] ?"?((?:0x)?[\da-f]{8}[\da-f-]*)/gi)];
    await checked(
      await read(paste),
      uuids.map(([, id]) => id),
    );
  }
});

test("a pool loses the names that identify its disks, and keeps its steps", async () => {
  const ids = [
    "WCC4E1234567",
    "5000c500a1b2c3d4",
    "0b7e1c52",
    "S4EWNX0N123456",
    "36001405abcdef0123456789",
    "ZA1ABCDE",
  ];
  const names = [
    `ata-WDC_WD40EFRX-68N32N0_WD-${ids[0]}-part1`,
    `wwn-0x${ids[1]}`,
    `luks-${ids[2]}-aaaa-4bbb-8ccc-5d1e2f3a4b5c`,
    `nvme-Samsung_SSD_970_${ids[3]}`,
    ids[4],
    `crypt_${ids[5]}`,
  ];
  const kept = ["sda1", "nvme0n1p2", "mmcblk0p1", "dm-3", "Red, top bay"];
  const devices = [...names, ...kept].map((name) => ({ name, size: "4 TB" }));
  const pool = { version: 1, kind: "btrfs", devices, data: "raid1", changes: [{ add: "8 TB" }] };
  const { plan } = await checked({ ...pool, assumed: [{ code: "x", message: `“${names[0]}” is odd.` }] }, ids);
  assert(plan.steps.length > 0);
  assert.deepEqual(
    withoutIds(pool).devices.flatMap(({ name }) => name ?? []),
    kept,
  );
});

test("a quoted line loses a host and an id that was cut short, and keeps its other words", () => {
  const message = "Not read: “bad block on nas.example.org, fsid 0b7e1c52-aaaa-4b…”";
  const { assumed } = withoutIds({
    version: 1,
    kind: "stripes",
    containers: [1],
    width: 1,
    assumed: [{ code: "x", message }],
  });
  assert.equal(assumed[0].message, "Not read: “bad block on …, fsid …”");
});

test("a cluster loses its hosts, and the commands that name them", async () => {
  const nodes = ["db1.corp.example.com", "gandalf", "ip-10-1-2-3"];
  const rows = [0, 0, 0, 0, 1, 2].map((node, shard) => `logs ${shard} p STARTED 100 5gb 10.9.0.${node} ${nodes[node]}`);
  const cluster = await read(`index shard prirep state docs store ip node\n${rows.join("\n")}\n`);
  assert((await solve(cluster)).batches.length > 0);
  assert.deepEqual((await checked(cluster, [...nodes, "10.9.0"])).batches, []);
});

test("a machine loses the host's name in its volume group, and all its commands", async () => {
  const machine = await read(readFileSync(inRoot("www/tests/recorded/machines/encryption.txt")));
  const grown = { ...machine, changes: [{ resize: 2, size: "rest" }] };
  const [before, after] = [await solve(grown), await checked(grown, ["my-host", "my--host"])];
  assert.deepEqual([before.steps.length > 0, after.steps], [true, []]);
  assert.match(after.script_note, /leaves out the ids/);
  const sizes = ({ stacks }) => stacks.map(({ levels }) => levels.map(({ size_bytes }) => size_bytes));
  assert.deepEqual(sizes(after), sizes(before));
});

test("the examples are shared as they are", async () => {
  for (const instance of await examples()) assert.deepEqual(withoutIds(instance), instance);
});

test("a pasted pool loses the host's name in a logical volume, an array or a mapping", async () => {
  const kept = ["sda1", "dm-3", "mapper/sdb2_crypt", "nvme0n1p2"];
  const paths = [
    "mapper/rhel_frodo-data",
    "mapper/frodo--vg-data",
    "frodo-vg/pool",
    "md/frodo:0",
    "mapper/frodo_crypt",
    ...kept,
  ];
  const rows = paths.map((path, i) => `\tdevid ${i + 1} size 3.64TiB used 1.00TiB path /dev/${path}\n`);
  const pool = await read(
    `Label: none  uuid: 3f1c9a52-77be-4c0e-9d11-5a2b8e6f0c44\n\tTotal devices 8 FS bytes used 3.90TiB\n${rows.join("")}`,
  );
  await checked(pool, ["frodo"]);
  assert.deepEqual(
    withoutIds(pool).devices.flatMap(({ name }) => name ?? []),
    ["sda1", "dm-3", "sdb2_crypt", "nvme0n1p2"],
  );
});

test("zones and mount points lose their domains, and a quoted path its serial number", async () => {
  const zones = ["esx1.example.com", "esx1.example.com", "esx2.example.com", "north"];
  const cluster = {
    version: 1,
    kind: "replicas",
    disks: zones.map((zone) => ({ storage: 9, load: 9, zone })),
    colors: [5, 4].map((demand) => ({ demand, copies: 3 })),
    assumed: [{ code: "x", message: "“/mnt/WCC7K1234567/kafka” has failed, and “logs-20260101” is moving." }],
  };
  await checked(cluster, ["example.com", "WCC7K1234567"]);
  const { disks, assumed } = withoutIds(cluster);
  assert.deepEqual(
    disks.map(({ zone }) => zone),
    ["id1", "id1", "id2", "north"],
  );
  assert.match(assumed[0].message, /logs-20260101/);

  const mount = "/mnt/filer.example.com";
  const machine = await read(`NAME   SIZE TYPE MOUNTPOINT\nsda    200G disk\n└─sda1 100G part ${mount}\n`);
  await checked({ ...machine, volume: mount }, ["example.com"]);
});

test("a picture gains no sentence when ids are left out", async () => {
  const rows = [0, 0, 0, 1].map(
    (node, shard) => `logs ${shard} p STARTED 100 5gb 10.9.0.${node} ${["frodo", "sam"][node]}`,
  );
  const cluster = await read(`index shard prirep state docs store ip node\n${rows.join("\n")}\n`);
  const named = {
    ...cluster,
    disks: cluster.disks.map(({ host, ...disk }, i) => ({ ...disk, name: `Node ${i + 1}` })),
  };
  const words = async (instance) => (await toSvg(instance)).replace(/<style>.*?<\/style>|<[^>]*>/g, " ");
  assert.equal(await words(withoutIds(cluster)), await words(named));
});

test("an index loses the host in its name, and its cluster the commands that would name it", async () => {
  const indexes = ["metrics-gandalf", "logs-shop.example.com-2026", "orders.created", "audit"];
  const rows = indexes.map(
    (index, i) => `${index} 0 p STARTED 100 5gb 10.9.0.${i > 2 ? 1 : 0} ${i > 2 ? "data-1" : "gandalf"}`,
  );
  const cluster = await read(`index shard prirep state docs store ip node\n${rows.join("\n")}\n`);
  assert((await solve(cluster)).batches.length > 0);
  assert.deepEqual((await checked(cluster, ["gandalf", "example.com"])).batches, []);
  assert.match(JSON.stringify(withoutIds(cluster).colors), /orders\.created.*audit|audit.*orders\.created/);
});

test("a serial number without digits, a user's name and the ids of a pinned answer are left out", async () => {
  const pool = (name) => ({ version: 1, kind: "btrfs", devices: [{ name, size: "4 TB" }] });
  await checked(pool("WD VGHBKXAL"), ["VGHBKXAL"]);
  const { view } = withoutIds({ ...pool("sda"), view: { pinned: pool("wwn-0x5000c500a1b2c3d4") } });
  assert.deepEqual(view.pinned.devices, [{ size: "4 TB" }]);
  for (const mount of ["/home/frodo", "/run/media/frodo/Photos"])
    await checked(await read(`NAME   SIZE TYPE MOUNTPOINT\nsda    200G disk\n└─sda1 100G part ${mount}\n`), ["frodo"]);
});
