// The command's flags for changing a btrfs pool, and its print of the plan.
import type { Change, Plan, Profile } from "../../generated/btrfs.js";
import { ask } from "../api/ask.js";
import { refusal } from "../api/error.js";
import type { Instance, Result } from "../api/types.js";
import { asProse, type Line, type Text } from "./terminal.js";

const repeatable = { type: "string", multiple: true } as const;

/** Options for `parseArgs`. */
export const planFlags = {
  add: repeatable,
  replace: repeatable,
  remove: repeatable,
  resize: repeatable,
  rejoin: repeatable,
  convert: repeatable,
};

export const planHelp = [
  "  --add SIZE                 plan adding a disk to a btrfs pool",
  "  --replace DISK=SIZE        plan replacing one; DISK is its name, its devid or the word missing",
  "  --remove DISK              plan removing one",
  "  --resize DISK=SIZE         plan using more or less of one; SIZE may be max",
  "  --rejoin DISK              say that one was away while the pool was written to, and is back",
  "  --convert DATA[,METADATA]  plan a change of profiles; these six may be repeated, and count in order",
];

/** What is needed of one of `parseArgs`'s tokens. */
interface Token {
  kind: string;
  name?: string;
  value?: string;
}

type Pool = Instance<"btrfs">;

async function diskIndex(pool: Pool, flag: string, word: string): Promise<number> {
  const matches = await ask("btrfs", pool, "devices_called", { word });
  const [index] = matches;
  if (index !== undefined && matches.length === 1) return index;
  const cause = index === undefined ? "the pool has no such disk" : "more than one disk answers to that";
  throw refusal("invalid", `--${flag} ${word}: ${cause}. Give a disk’s name or its devid.`);
}

async function changeFor(pool: Pool, flag: string, value: string): Promise<Change> {
  if (flag === "add") return { add: value };
  if (flag === "remove") return { remove: await diskIndex(pool, flag, value) };
  if (flag === "rejoin") return { rejoin: await diskIndex(pool, flag, value) };
  if (flag === "replace" || flag === "resize") {
    const [, name, size] = /^(.+)[=:](.+)$/s.exec(value) ?? [];
    if (!name || !size) throw refusal("invalid", `--${flag} takes a disk and a size, such as --${flag} sdb=8TB.`);
    const disk = await diskIndex(pool, flag, name);
    if (flag === "replace") return { replace: disk, with: size };
    return size === "max" ? { resize: disk } : { resize: disk, size };
  }
  const [data, metadata, ...surplus] = value.toLowerCase().split(",") as (Profile | "")[];
  if (surplus.length > 0) throw refusal("invalid", "--convert takes two profiles at most, such as raid5,raid1.");
  return { convert: { ...(data && { data }), ...(metadata && { metadata }) } };
}

/** The instance with the flags' changes after its own. Sizes and profiles are judged when it is solved. */
export async function withChanges(instance: Instance, tokens: readonly Token[]): Promise<Instance> {
  const flags = tokens.filter(({ kind, name = "" }) => kind === "option" && Object.hasOwn(planFlags, name));
  if (flags.length === 0) return instance;
  if (instance.kind !== "btrfs") {
    throw refusal("invalid", `--${flags[0]?.name} changes a btrfs pool, and this input is not one.`);
  }
  const changes = [...(instance.changes ?? [])];
  for (const { name = "", value = "" } of flags) changes.push(await changeFor(instance, name, value));
  return { ...instance, changes };
}

/** The report, and then the plan if there is one to tell. With steps, the whole may be pasted into a shell. */
export function withPlan(report: Line[], instance: Pool, { plan }: Result<"btrfs">): Text {
  const { possible, summary, cautions, needs, variables, before, steps, script } = plan;
  if (steps.length === 0) {
    const isInReport = report.some((line) => typeof line === "string" && line.includes(summary));
    const isTold = isInReport || (possible && !instance.changes?.length);
    return { lines: isTold ? report : [...report, "", summary] };
  }
  // The devid of an added disk can be looked up only once it is in the pool.
  const isOfAddedDisk = (variable: string) => Number(/^DEVID(\d+)$/.exec(variable)?.[1]) > instance.devices.length;
  const knownAtFirst = [...variables, ...needs].filter(({ variable }) => !isOfAddedDisk(variable));
  const lines = [
    ...asProse(report),
    "",
    summary,
    ...cautions.map(({ severity, message }) => `${severity}: ${message}`),
    ...(script ? ["--script prints these steps as a script that checks the pool first. That is safer."] : []),
    "Run these commands as root. They stop at the first that fails, and use these variables:",
    ...[...variables, ...needs].map(({ variable, meaning }) => `- ${variable}: ${meaning}`),
    { command: "(\nset -eu" },
    ...before.flatMap(({ command, why }) => ["", why, { command }]),
    "",
    "Stop now if a variable is not set.",
    { command: `: ${knownAtFirst.map(({ variable }) => `"$${variable}"`).join(" ")}` },
    ...steps.flatMap(({ command, why, safety }, i) => ["", `${i + 1}. ${why}`, { command }, `${safety}.`]),
    "",
    "Check that the disks and the profiles are as planned.",
    { command: 'btrfs filesystem usage -T "$MNT"\n)' },
  ];
  return { lines, isForShell: true };
}

export function poolScript({ script, steps, summary }: Plan): string {
  if (script) return script.trimEnd();
  throw refusal(
    "invalid",
    steps.length > 0 ? "These steps cannot be run on a real pool, so there is no script." : summary,
  );
}
