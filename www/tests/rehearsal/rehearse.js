// npm run rehearse [-- CASE…], as root: has the running kernel carry out diskfit's plans on scratch pools.
import assert from "node:assert/strict";
import { read, solve } from "diskfit";
import { fail, onPath } from "../../scripts/shell.js";
import { CHANGES } from "./cases.js";
import { GIB, MIB, Pool } from "./pool.js";
import { TROUBLES } from "./troubles.js";

const CASES = { ...CHANGES, ...TROUBLES };

/** A plan cannot know where each chunk lies, so the pool may hold one chunk more or less than it says. */
const TOLERANCE = 1.1 * GIB;

const gib = (bytes) => (bytes / GIB).toFixed(2);
const codes = ({ findings }) => findings.map(({ code }) => code);

/** Preallocated files need next to no metadata. */
const solved = async (text, changes) => solve({ ...(await read(text)), metadata_allowance: 0, changes });

/** Every way to choose `count` of the items. */
function choices(items, count) {
  if (count === 0) return [[]];
  return items.flatMap((item, i) => choices(items.slice(i + 1), count - 1).map((rest) => [item, ...rest]));
}

/** Runs the plan's script, which looks up the devids for itself. */
function carryOut(pool, { plan, devices }) {
  const pathOf = (variable) => `/dev/${devices[Number(variable.slice("OLD".length)) - 1].name}`;
  const old = plan.script_variables.filter((variable) => variable.startsWith("OLD"));
  const variables = Object.fromEntries(old.map((variable) => [variable, pathOf(variable)]));
  const leaving = pool.members().filter((disk) => Object.values(variables).includes(pool.pathOf(disk)));
  const goes = (disk) =>
    leaving.includes(disk) || plan.steps.at(-1).disks.every(({ name }) => `/dev/${name}` !== pool.pathOf(disk));
  variables.DEV = pool.pathOf(pool.members().find((disk) => !goes(disk)));
  for (const need of plan.needs) variables[need.variable] = pool.attach(need.size_bytes);
  for (const { command } of [...plan.before, ...plan.steps]) console.log(`    ${command}`);
  assert.match(pool.shell(plan.script, variables), /^Done\./m);
  pool.unplug(...leaving);
}

/** A read-only mount repairs nothing, so each trial sees the disks as the plan left them. */
function assertSurvives(pool, failures) {
  pool.mount("ro");
  assert.equal(pool.damaged(), 0, "files are damaged");
  assert.match(pool.shell('btrfs scrub start -B -r "$MNT"'), /no errors found/);
  for (const lost of failures > 0 ? choices(pool.members(), failures) : []) {
    pool.unplug(...lost);
    pool.mount("ro", "degraded");
    assert.equal(pool.damaged(), 0, `files are damaged without disks ${lost}`);
    pool.unmount();
    for (const disk of lost) pool.plug(disk);
  }
  pool.mount();
}

async function rehearse(pool, { prepare, changes, finding, ...layout }) {
  pool.create(layout);
  prepare(pool);
  const before = await solved(pool.report(), changes);
  const { plan } = before;
  assert(!finding || codes(before).includes(finding), `no ${finding} among ${codes(before)}`);
  assert(plan.possible && plan.steps.length > 0, plan.summary);
  carryOut(pool, before);

  const { failures_survived: failures } = plan.steps.at(-1);
  assertSurvives(pool, failures);
  const after = await solved(pool.usage());
  const left = after.findings.filter(({ code, severity }) => severity === "danger" || before.plan.mends.includes(code));
  assert.deepEqual(codes({ findings: left.filter(({ severity }) => severity !== "note") }), []);
  assert.equal(after.failures_tolerated, failures);
  for (const step of [256 * MIB, 16 * MIB]) pool.store(Infinity, step);
  const holds = [...pool.usage().matchAll(/^Data\S+: Size:(\d+)/gm)].reduce((sum, [, size]) => sum + Number(size), 0);
  const figures = `survives ${failures}, promised ${gib(plan.usable_bytes)} GiB, holds ${gib(holds)}`;
  assert(holds >= plan.usable_bytes - TOLERANCE, figures);
  // Where the outcome depends on a layout that the reports do not show, the plan promises only the least.
  assert(holds <= plan.usable_bytes + TOLERANCE || plan.summary.includes("holds at least"), figures);
  return figures;
}

// These run in an emulated Linux, and need no root here.
if (process.argv[2] === "stacks") process.exit(await (await import("./stacks.js")).main(process.argv.slice(3)));
if (process.argv[2] === "scripts") process.exit(await (await import("./scripts.js")).main(process.argv.slice(3)));
// This case has a cluster in place of a pool, and needs neither root nor btrfs.
if (process.argv[2] === "opensearch") process.exit(await (await import("./opensearch.js")).main());
if (process.getuid?.() !== 0 || !onPath("mkfs.btrfs")) fail("the rehearsal needs root, on Linux with btrfs-progs");
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown) fail(`there is no case ${unknown}. The cases are ${Object.keys(CASES).join(", ")}`);

// An interrupt ends the command that is running, which fails its case. The pool must still be taken down.
let isInterrupted = false;
process.on("SIGINT", () => {
  isInterrupted = true;
});

let passed = 0;
for (const name of names) {
  console.log(name);
  const pool = new Pool();
  try {
    console.log(`  ${await rehearse(pool, CASES[name])}`);
    passed++;
  } catch (error) {
    console.log(`  FAILS: ${error.stderr || error.message}`);
  } finally {
    pool.destroy();
  }
  await new Promise(setImmediate);
  if (isInterrupted) break;
}
console.log(`${passed} of ${names.length} plans were carried out`);
process.exitCode = passed === names.length ? 0 : 1;
