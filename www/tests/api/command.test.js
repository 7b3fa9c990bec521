import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fromLink, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { temporaryFolder } from "../support/folders.js";

const cwd = temporaryFolder();
writeFileSync(join(cwd, "disks.csv"), "storage,load,count\n2,4,2\n");
writeFileSync(join(cwd, "colors.csv"), "demand\n3\n2\n1\n1\n1\n");
const diskfit = (args, input) =>
  spawnSync(process.execPath, [inRoot("www/lib/cli.js"), ...args], { cwd, input, encoding: "utf8" });

test("standard input gives a short report, and says how it was read", () => {
  const { stdout, stderr, status } = diskfit(["-"], "name,size\nsda,4 TB\n");
  assert.deepEqual([status, stdout.split("\n")[0]], [0, "3.98 TB usable (3.62 TiB)"]);
  assert.match(stderr, /Read 1 btrfs disk/);
});

test("each file is read into the one before", () => {
  assert.equal(JSON.parse(diskfit(["disks.csv", "colors.csv", "--json"]).stdout).served, 7);
});

test("--link takes an address, or none", async () => {
  const bare = diskfit(["--link", "disks.csv", "colors.csv"]).stdout;
  assert.equal((await fromLink(bare)).colors.length, 5);
  assert.equal(
    diskfit(["disks.csv", "colors.csv", "--link", "https://example.org/fit/"]).stdout,
    `https://example.org/fit/${bare}`,
  );
});

test("bad input ends with status 2 and names its place", () => {
  for (const [args, input, message] of [
    [["-"], "name,size\na,4 TB\nb,big", /standard input: Line 3: “big”/],
    [["absent.txt"], "", /absent.txt: Cannot read it/],
    [["--jsno", "disks.csv"], "", /--jsno/],
    [[], "", /Name a file/],
  ]) {
    const { status, stdout, stderr } = diskfit(args, input);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

test("a name cannot send commands to the terminal", () => {
  const devices = [{ name: "\x1b]0;x\x07\x9b2J", size: "9 TB" }, { size: "1 TB" }];
  const { stdout } = diskfit(["-"], JSON.stringify({ version: 1, kind: "btrfs", devices, data: "raid1" }));
  assert.match(stdout, /\]0;x.*is stranded/);
  assert.doesNotMatch(stdout, /[^\P{Cc}\n]/u);
});

test("--set gives a list of disks a profile, and changes a size", () => {
  const { stdout } = diskfit(["-", "--set", "data=raid1", "--set", "devices[1].size=4TB", "--json"], "8 TB\n2 TB\n");
  const { data, devices, findings } = JSON.parse(stdout);
  assert.deepEqual([data, devices[1].size_bytes], ["raid1", 4e12]);
  assert(findings.every(({ assumption }) => assumption === undefined));
  for (const [setting, message] of [
    ["data", /PATH=VALUE/],
    ["dta=raid1", /no field “dta”/],
    ["devices[2].size=1TB", /devices: There is no entry 2/],
  ]) {
    const { status, stderr } = diskfit(["-", "--set", setting], "8 TB\n2 TB\n");
    assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
  }
});

test("the report has every finding that --json has", () => {
  const input = JSON.stringify({
    version: 1,
    kind: "partitions",
    disk: "4 TB",
    label: "dos",
    requests: [{ size: "rest" }],
  });
  const { findings } = JSON.parse(diskfit(["-", "--json"], input).stdout);
  const { stdout } = diskfit(["-"], input);
  assert(findings.some(({ severity }) => severity === "warning"));
  for (const { message } of findings) assert(stdout.includes(message), message);
});

test("progress is shown on a terminal, and wiped; a pipe gets none", () => {
  const args = [inRoot("www/lib/cli.js"), "disks.csv", "colors.csv"];
  const asTerminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  const stderrOf = (flags) => spawnSync(process.execPath, [...flags, ...args], { cwd, encoding: "utf8" }).stderr;
  assert(stderrOf(asTerminal).includes("Working it out…") && stderrOf(asTerminal).endsWith("\r\x1b[K"));
  assert(!stderrOf([]).includes("\x1b"));
});

test("--add and --replace print the plan's own commands, and a name never enters one", async () => {
  const devices = [
    { name: "a\nrm -rf /", size: "4 TB", used: "3 TB" },
    { name: "sdb", size: "4 TB", used: "3 TB" },
  ];
  const pool = { version: 1, kind: "btrfs", devices, data: "raid1" };
  const { stdout } = diskfit(["-", "--add", "4TB", "--replace", "1=8TB"], JSON.stringify(pool));
  const { plan } = await solve({ ...pool, changes: [{ add: "4TB" }, { replace: 0, with: "8TB" }] });
  const lines = stdout.split("\n");
  assert(plan.steps.length > 2);
  assert.deepEqual(
    lines.filter((line) => !/^(#|$|[()]$|set -eu$|: "\$)/.test(line)),
    [...[...plan.before, ...plan.steps].map(({ command }) => command), 'btrfs filesystem usage -T "$MNT"'],
  );
  // Pasted whole into a shell, the steps stop at the first that fails, and none runs while a variable is unset.
  const ran = (variables) => {
    const input = `btrfs() { echo "$1 $2"; [ "$2" != add ]; }\n${variables}\n${stdout}`;
    return spawnSync("sh", { input, encoding: "utf8" }).stdout;
  };
  assert.equal(ran("MNT=m NEW1=a NEW2=b DEVID1=1"), "device usage\ndevice add\n");
  assert.equal(ran("MNT=m NEW1=a NEW2=b"), "device usage\n");
  const back = diskfit(["-", "--rejoin", "1", "--resize", "sdb=5TB"], JSON.stringify(pool)).stdout;
  assert.match(back, /^btrfs scrub start.*^btrfs filesystem resize "\$DEVID2":max/ms);
  assert.doesNotMatch(back, /^rm/m);
  assert.equal(diskfit(["-", "--remove", "sdz"], JSON.stringify(pool)).status, 2);
});

test("a table that needs a choice names the candidates, and each printed flag reads it", () => {
  const table = JSON.stringify([{ title: "Heat", views: 5, plays: 70 }]);
  const { status, stderr } = diskfit(["disks.csv", "-"], table);
  assert.equal(status, 2);
  assert.match(stderr, /“views” or “plays”/);
  const demandWith = ([flags]) =>
    JSON.parse(diskfit(["disks.csv", "-", ...flags.split(" "), "--json"], table).stdout).demand;
  assert.deepEqual([...stderr.matchAll(/--as colors --columns \S+/g)].map(demandWith), [5, 70]);
});
