// Whatever the command prints, a name from the user's file stays text. A real shell judges what would run.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { read, solve } from "diskfit";
import { inRoot } from "../../scripts/shell.js";
import { temporaryFolder } from "../support/folders.js";

const cwd = temporaryFolder();

/** Each creates a file if a shell obeys it, or holds something that a terminal would obey. */
const PIECES = [
  "$(: >MARK)",
  "`: >MARK`",
  "; : >MARK #",
  "\n: >MARK\n",
  "\r: >MARK\r",
  "'$(: >MARK)'",
  '"$(: >MARK)"',
  "\nEND\n: >MARK\n",
  "\x1b]0;MARK\x07",
  "\x9b2J\x7f",
  "\u202eMARK\u2028",
];

let state = 1;
function piece() {
  state = (state * 48271) % 0x7fffffff;
  return PIECES[state % PIECES.length];
}
const hostile = (text) => `${piece()}${piece()}${piece()}${text}`;

const saved = (name) => JSON.parse(readFileSync(inRoot("www/tests/released", name), "utf8"));
const recorded = (name) => readFileSync(inRoot("www/tests/recorded/replicas", name), "utf8");

/** The instance with a hostile note, and with a hostile name for each entry of the lists where the model allows one. */
async function infected(instance) {
  let whole = { ...instance, assumed: [{ code: "guess", message: hostile("A guess."), doubtful: true }] };
  for (const list of ["devices", "existing", "requests", "colors"].filter((list) => instance[list])) {
    const name = (entry, i) => ({ ...entry, name: hostile(entry.name ?? i) });
    const named = { ...whole, [list]: instance[list].map(name) };
    whole = await solve(named).then(
      () => named,
      () => whole,
    );
  }
  return JSON.stringify(whole);
}

const shell = (input) => spawnSync("/bin/sh", { cwd, input, env: { PATH: cwd } });

function check(input, ...flags) {
  const command = [inRoot("www/lib/cli.js"), "-", ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, command, { input, encoding: "utf8" });
  const printed = stderr + stdout;
  assert.match(printed, /MARK/);
  assert.doesNotMatch(printed, /[^\P{Cc}\n\t]|[\u2028-\u202e]/u);
  // A syntax error ends a script but not a paste, so each line of a report is also run alone.
  const report = flags.length === 0 ? printed : stderr;
  for (const text of [report, ...report.split("\n").filter((line) => line.includes("MARK"))]) shell(text);
  if (flags.includes("--script")) shell(stdout);
  assert.deepEqual(readdirSync(cwd), [], printed);
  return stdout;
}

const INSTANCES = {
  "a pool": saved("v1/btrfs.json"),
  "a pool's plan": saved("v1-additions/btrfs-plan.json"),
  "a partial pool": saved("v1-additions/btrfs-partial.json"),
  "a placement": saved("v1/placement.json"),
  "new partitions": saved("v1/partitions.json"),
  "changes to partitions": saved("v1-additions/partitions-changes.json"),
  "a machine": saved("v1-additions/partitions-machine.json"),
  "a workload": saved("v1/files.json"),
};

for (const [title, instance] of Object.entries(INSTANCES)) {
  test(`users' text stays text in the report and the script of ${title}`, async () => {
    check(await infected(instance));
    if (instance.changes || instance.requests) check(await infected(instance), "--script");
  });
}

test("users' text stays text in a cluster's moves, and keeps its value in their JSON", async () => {
  const cluster = await read(recorded("shards.json"));
  cluster.disks.push({ ...cluster.disks[0], name: hostile("new") });
  const input = await infected(cluster);
  check(input);
  check(input, "--script");
  const result = await solve(JSON.parse(input));
  assert.deepEqual(JSON.parse(check(input, "--batch", "1")), JSON.parse(result.batches[0].body));
  assert.deepEqual(JSON.parse(check(input, "--json")), result);
});

test("users' text stays text in a refusal", () => {
  for (const text of PIECES.filter((text) => text.includes("MARK"))) {
    check(JSON.stringify({ version: 1, kind: "stripes", [text]: 1 }));
  }
  check(`name,size\na,4 TB\nb,${PIECES[0]}\n`);
});
