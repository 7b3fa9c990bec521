// The rules of evidence that hold for every reader: notes are not facts, and every line is accounted for.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { interpret, read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";

const recorded = (name) => readFileSync(inRoot("www/tests/recorded", name), "utf8");
const namesIn = (folder, pattern) =>
  readdirSync(inRoot("www/tests/recorded", folder))
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`);

/** What real tools printed, each of which can be read on its own. */
const OUTPUTS = [
  ...namesIn("btrfs", /\.txt$/),
  ...namesIn("partitions", /\.txt$/),
  ...namesIn("replicas", /^shards.*\.txt$/),
];

const SHOW = `Label: none  uuid: 0
  Total devices 2 FS bytes used 30.00GiB
  devid 1 size 100.00GiB used 32.00GiB path /dev/sda
  devid 2 size 100.00GiB used 32.00GiB path /dev/sdb
`;
const REPLACING = `${SHOW}  devid 0 size 100.00GiB used 0.00B path /dev/sdc\n12.5% done, 0 write errs, 0 uncorr. read errs\n`;
const KAFKA = `Topic: t\tPartitionCount: 2\tReplicationFactor: 2\tConfigs:
\tTopic: t\tPartition: 0\tLeader: 1\tReplicas: 1,2\tIsr: 1,2
\tTopic: t\tPartition: 1\tLeader: 2\tReplicas: 2,1\tIsr: 1,2
`;
const LOG_DIRS = JSON.stringify({
  version: 1,
  brokers: [1, 2].map((broker) => ({
    broker,
    logDirs: [{ logDir: "/d", partitions: [0, 1].map((n) => ({ partition: `t-${n}`, size: 7e9 })) }],
  })),
});

const withoutNotes = ({ assumed: _, ...instance }) => instance;

/** A result, less the findings that only repeat a note. */
function judged({ findings, headline, suggestions, ...others }) {
  return {
    ...others,
    figure: headline.figure,
    findings: findings.filter(({ assumption }) => assumption == null),
    suggestions: suggestions?.map(({ finding_index: _, ...suggestion }) => suggestion),
  };
}

test("removing an instance's notes changes no figure and no plan", async () => {
  let withNotes = 0;
  for (const text of [SHOW, REPLACING, KAFKA, "name,demand\na,0.5\nb,2.55", ...OUTPUTS.map(recorded)]) {
    const instance = await read(text);
    if (instance.kind === "btrfs") instance.changes = [{ add: "4 TB" }];
    withNotes += Number("assumed" in instance);
    assert.deepEqual(judged(await solve(withoutNotes(instance))), judged(await solve(instance)), text);
  }
  assert(withNotes >= 10, `${withNotes}`);
});

test("removing an instance's notes does not change how the next input is read into it", async () => {
  for (const [first, second] of [
    ["name,demand\na,0.5\nb,2.55", "name,slots,load\nx,2,3.05"],
    [KAFKA, LOG_DIRS],
    [SHOW, "Data, RAID1: total=31.00GiB, used=29.90GiB\nMetadata, RAID1: total=1.00GiB, used=0.10GiB"],
  ]) {
    const into = await read(first);
    assert(into.assumed.length > 0, first);
    const [kept, removed] = [await read(second, { into }), await read(second, { into: withoutNotes(into) })];
    assert.deepEqual(withoutNotes(removed), withoutNotes(kept), first);
  }
});

test("no step is planned while a replace runs, with or without its note", async () => {
  const pool = withoutNotes({ ...(await read(REPLACING)), changes: [{ add: "4 TB" }] });
  assert.equal(pool.running, "replace");
  assert.deepEqual((await solve(pool)).plan.steps, []);
});

test("every line that a real tool printed is read, and any other is reported by its number", async () => {
  for (const name of OUTPUTS) {
    const text = recorded(name);
    assert.deepEqual((await interpret(text)).unread, { count: 0, lines: [] }, name);
    const stray = "frobnicator 7 is wedged";
    const line = text.trimEnd().split("\n").length + 2;
    const { unread } = await interpret(`${text.trimEnd()}\n\n${stray}\n`);
    assert.deepEqual(unread, { count: 1, lines: [{ line, text: stray }] }, name);
  }
});

test("quoting and bold type change no reading, whichever tool printed the text", async () => {
  const marks = [(line) => `> ${line}`, (line) => `# ${line}`, (line) => `**${line.trim()}**`];
  for (const name of OUTPUTS.filter((name) => !name.includes("sfdisk-J"))) {
    const text = recorded(name);
    for (const mark of marks) {
      assert.deepEqual(await read(text.replace(/^.+$/gm, mark)), await read(text), `${name}: ${mark("…")}`);
    }
  }
});

test("two listings of one thing that disagree become choices", async () => {
  const lsblk = (size) => `NAME SIZE TYPE\nsda ${size} disk\nsdb 4T disk\n`;
  const df = (total) => `Data, RAID1: total=${total}GiB, used=20.00GiB\nMetadata, RAID1: total=1.00GiB, used=0.10GiB\n`;
  const fdisk = recorded("partitions/gpt-aligned.fdisk-l.txt");
  const shards = (node) => `index shard prirep state docs store ip node\nlogs 0 p STARTED 1 1gb 10.0.0.1 ${node}\n`;
  for (const [one, other] of [
    [lsblk("2T"), lsblk("8T")],
    [df("31.00"), df("45.00")],
    [fdisk, recorded("partitions/gpt-misaligned-gaps.fdisk-l.txt")],
    [fdisk, fdisk.replace("465.76 GiB, 500107862016 bytes, 976773168", "1 TiB, 1099511627776 bytes, 2147483648")],
    [SHOW, SHOW.replaceAll("32.00", "45.00").replace("30.00", "43.00")],
    [shards("a"), shards("b")],
  ]) {
    assert.deepEqual((await interpret(`${one}\n${one}`)).choices, [], one);
    assert.equal((await interpret(`${one}\n${other}`)).choices.length, 2, one);
    const { findings } = await solve(await read(`${one}\n${other}`));
    assert(
      findings.some(({ code }) => code === "listings_differ"),
      one,
    );
    const chosen = await Promise.all([0, 1].map((choice) => read(`${one}\n${other}`, { choice })));
    const alone = await Promise.all([one, other].map((text) => read(text)));
    const sorted = (instances) => instances.map((instance) => JSON.stringify(withoutNotes(instance))).sort();
    assert.deepEqual(sorted(chosen), sorted(alone), one);
  }
});

test("text that does not name its subject is refused, with the lines to run", async () => {
  for (const text of [
    "I resized my VM from 300 GB to 500 GB, but only 75 GB show up.",
    "I have 2x4TB in raid1 with 3TB of data.",
    "I have 20TB",
    "Need 20TB",
    "Why is my disk full?",
    "I have three drives in RAID 5",
    "Before: 2x4TB\nAfter: 2x8TB",
    "Filesystem Size Used Avail Use% Mounted on\n/dev/sda2 20G 19G 0 100% /",
    "cp: error writing 'a': No space left on device",
  ]) {
    const error = await read(text).then(assert.fail, (error) => error);
    assert.equal(error.code, "unreadable", text);
    const [pool, disks] = error.commands.map(({ command }) => command);
    assert(pool.includes("btrfs") && disks.includes("lsblk"), text);
    assert(error.message.includes(pool) && error.message.includes(disks), text);
  }
});

test("lsblk's tree is read in whichever code page its lines were mangled", async () => {
  const text = "NAME SIZE TYPE MOUNTPOINT\nsda 40G disk\n├─sda1 1G part /boot\n└─sda2 19G part /\n";
  const mangled = [Buffer.from(text).toString("latin1"), text.replace("├─", "tq").replace("└─", "mq")];
  for (const input of [...mangled, Buffer.concat([Buffer.from(text), Buffer.from("Größe\n", "latin1")])]) {
    assert.deepEqual((await read(input)).existing, (await read(text)).existing, String(input));
  }
});
