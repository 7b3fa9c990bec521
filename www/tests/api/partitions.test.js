import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { fromLink, read, solve, toLink } from "diskfit";
import { recordedPath, recordedRows, recordedText } from "../support/recorded.js";

const pastes = readdirSync(recordedPath("partitions")).filter((file) => file.endsWith(".txt"));
const exact = pastes.filter((file) => !file.includes("parted-print"));
const textOf = (file) => recordedText(`partitions/${file}`);

test("every tool's output gives the table and parted's verdict on each start", async () => {
  const layouts = recordedRows("partitions/tables.jsonl");
  for (const file of exact) {
    const result = await solve(await read(textOf(file)));
    const found = result.partitions.map(({ number, start, end, aligned }) => ({ number, start, end, aligned }));
    assert.deepEqual(found, layouts.find(({ layout }) => file.startsWith(layout)).partitions, file);
    assert(!result.findings.some(({ code }) => code === "table_fault"), file);
  }
});

test("mail, forums and folded white space change nothing", async () => {
  const habits = [
    (text) => text.replace(/[ \t]+/g, " "),
    (text) => text.replace(/^/gm, "> ").replaceAll("\n", "\r\n\r\n"),
    (text) => `Is this aligned?\n\`\`\`\nroot@nas:~# !!\n${text}root@nas:~# \n\`\`\`\nThanks!`,
  ];
  for (const file of exact) {
    const clean = await read(textOf(file));
    for (const habit of habits) assert.deepEqual(await read(habit(textOf(file))), clean, file);
  }
});

test("a pasted table survives a link, and its result names no device", async () => {
  for (const file of exact) {
    const instance = await read(textOf(file));
    assert.deepEqual(await fromLink(await toLink(instance)), instance);
    assert.doesNotMatch(JSON.stringify([instance, await solve(instance)]), /\/dev\//);
  }
});

test("rounded output of parted shows about the room that exact output does, and gives no script", async () => {
  for (const file of pastes.filter((name) => !exact.includes(name))) {
    const rough = await solve({ ...(await read(textOf(file))), changes: [{ delete: 1 }] });
    const real = await solve({
      ...(await read(textOf(file.replace("parted-print", "fdisk-l")))),
      changes: [{ delete: 1 }],
    });
    assert(Math.abs(rough.free_bytes - real.free_bytes) < real.disk_bytes / 100, file);
    assert(rough.script_refused && rough.gather && rough.steps.length === 0, file);
  }
});

test("a refusal says what was asked and the most that would fit, and the others are placed", async () => {
  const requests = [{ size: "100 MiB" }, { size: "2 GiB" }, { size: "22 MiB" }];
  const { refused, partitions } = await solve({
    version: 1,
    kind: "partitions",
    disk: "1 GiB",
    label: "gpt",
    requests,
  });
  const reason = "2 GiB was asked, and at most 900 MiB would fit.";
  assert.deepEqual(refused, [{ request: 1, reason, asked_bytes: 2 ** 31, most_bytes: 900 * 2 ** 20 }]);
  assert.deepEqual(
    partitions.map(({ request }) => request),
    [0, 2],
  );
});

test("whole cylinders end a cylinder past the minimal end", async () => {
  const result = await solve({
    version: 1,
    kind: "align",
    start: 8_225_280,
    capacity: 82_252_800,
    interval: 8_225_280,
  });
  assert.deepEqual([result.end, result.minimal_end], [98_703_359, 90_478_079]);
});

test("a disk's alignment offset moves its boundaries", async () => {
  const pasted = `Disk /dev/sdb: 2 GiB, 2147483648 bytes, 4194304 sectors
Units: sectors of 1 * 512 = 512 bytes
Sector size (logical/physical): 512 bytes / 4096 bytes
Alignment offset: 3584 bytes
Disklabel type: dos

Device     Boot  Start    End Sectors  Size Id Type
/dev/sdb1         2055 206847  204793  100M 83 Linux
/dev/sdb2       206848 411647  204800  100M 83 Linux
`;
  const { partitions } = await solve({ ...(await read(pasted)), requests: [{ size: "10 MiB" }] });
  assert.deepEqual(
    partitions.map(({ start, aligned }) => [start, aligned]),
    [
      [2055, true],
      [206_848, false],
      [411_655, true],
    ],
  );
});
