// The flags that change partitions, and the steps as text.
import type { Step } from "../../generated/partitions.js";
import { ask } from "../api/ask.js";
import { refusal } from "../api/error.js";
import { solve } from "../api/index.js";
import { gainInWords, resizeTo, tableIn, withSuggestion } from "../api/partitions.js";
import type { Instance, Result } from "../api/types.js";
import { binaryBytes } from "../ui/format.js";
import { poolScript } from "./plan.js";
import { asProse, type Line, type Text } from "./terminal.js";

export const partitionFlags = {
  resize: { type: "string", multiple: true },
  delete: { type: "string", multiple: true },
  volume: { type: "string" },
  accept: { type: "boolean", multiple: true },
} as const;

export const partitionHelp = [
  "  --resize N=SIZE            give partition N a size, such as 40G or rest, or grow it, as with +20G",
  "  --delete N                 delete partition N",
  "  --volume NAME              make the answer about this file system, by its mount point or its volume",
  "  --accept                   take the first suggestion for the partitions; repeat it to take the next too",
  "  --script                   print only the shell script that changes the pool, the partition table or the cluster",
];

function resize(value: string) {
  const [, number, size] = /^(\d{1,9})=(.+)$/s.exec(value) ?? [];
  if (!number || !size) throw refusal("invalid", "--resize takes a partition and a size, such as --resize 2=+20G.");
  return resizeTo(Number(number), size);
}

function deletion(value: string) {
  if (!/^\d{1,9}$/.test(value)) throw refusal("invalid", "--delete takes the number of a partition.");
  return { delete: Number(value) };
}

/** The instance with the flags' changes after its own. */
export function withPartitionChanges(
  table: Instance<"partitions">,
  flags: { resize?: string[]; delete?: string[] },
): Instance {
  const changes = [...(flags.delete ?? []).map(deletion), ...(flags.resize ?? []).map(resize)];
  return changes.length === 0 ? table : { ...table, changes: [...(table.changes ?? []), ...changes] };
}

/** The instance about another file system, with the disk open on which its room lies. */
export async function withVolume(
  table: Instance<"partitions">,
  name: string | undefined,
): Promise<Instance<"partitions">> {
  return name === undefined ? table : tableIn(await ask("partitions", table, "choose_volume", { name }));
}

/** The instance once its first suggestion is taken, as a click on its button does. A whole plan stays as it is. */
export async function accepted(instance: Instance): Promise<Instance> {
  if (instance.kind !== "partitions") throw refusal("invalid", "--accept is for partitions, and this input has none.");
  const { suggestions, steps, headline, findings } = await solve(instance);
  if (suggestions[0]) return withSuggestion(instance, suggestions[0]);
  if (steps.length > 0) return instance;
  const remedy = findings.some(({ code }) => code === "choose_volume") ? " Name it with --volume." : "";
  throw refusal("invalid", `--accept has no suggestion to take. ${headline.figure}. ${headline.sentence}${remedy}`);
}

/** The machine's file systems and disks, where there are several to choose from. */
function overview({ file_systems: fileSystems, disks }: Result<"partitions">): string[] {
  const joined = (...parts: unknown[]) => parts.filter(Boolean).join(", ");
  const fileSystemLines = fileSystems.map((fileSystem) => {
    const { name, disks, size_bytes: size, used_percent: used } = fileSystem;
    const place = disks.length > 0 && `on ${disks.join(" and ")}`;
    return `  ${name}: ${joined(size && binaryBytes(size), used !== null && `${used}% full`, place, gainInWords(fileSystem, binaryBytes))}`;
  });
  const diskLines = disks.map(
    ({ name, size_bytes: size, contents, room_bytes: room }) =>
      `  ${name}: ${joined(binaryBytes(size), contents, room > 0 && `${binaryBytes(room)} in no partition`)}`,
  );
  return [
    ...(fileSystems.length > 1
      ? [
          "File systems, with what each gains if it gets all the free space. --volume NAME chooses one.",
          ...fileSystemLines,
        ]
      : []),
    ...(disks.length > 0 ? ["Disks:", ...diskLines] : []),
  ];
}

const orExit = (command: string) => ({ command: `${command} || exit` });

/** A command that is one of a choice stands as a comment. Any other ends the job if it fails. */
function stepLines({ what, prepare, commands, is_script: isScript }: Step, index: number): Line[] {
  const lines: Line[] = [...(index > 0 ? [""] : []), `${index + 1}. ${what}`];
  if (prepare) lines.push(...prepare.split("\n").map(orExit));
  if (isScript) {
    lines.push("Save it first: add --script >partitions.sh to this command.", orExit('DISK="$DISK" sh partitions.sh'));
  }
  for (const { holds, command, is_alternative: isAlternative } of commands) {
    if (isAlternative) lines.push(`${holds}:`, ...asProse([orExit(command)]).map((line) => `  ${line}`));
    else lines.push(orExit(command));
  }
  return lines;
}

/**
 * The report, the line that gathers what is lacking, a suggestion and the steps. With steps, the whole may be pasted into
 * a shell. They run in a subshell, which the first failure ends.
 */
export function withSteps(report: Line[], result: Result<"partitions">): Text {
  const [offer] = result.suggestions;
  const lines = [
    ...report,
    ...overview(result),
    ...(result.gather ? ["", { command: result.gather }] : []),
    ...(offer ? ["", `${offer.label}: add --accept to this command.`] : []),
  ];
  if (result.steps.length === 0) return { lines };
  const job = [{ command: "(" }, ...result.steps.flatMap(stepLines), { command: ")" }];
  const preface = "The steps run as one command, which stops at the first failure.";
  return { lines: [...asProse(lines), "", preface, ...job], isForShell: true };
}

/** The script, unless it would only fail. */
export function scriptOf(instance: Instance, result: Result): string {
  if ("plan" in result) return poolScript(result.plan);
  if (!("script_note" in result)) {
    throw refusal(
      "invalid",
      `--script needs a plan for a pool, partitions or a cluster, and this is of the kind ${instance.kind}.`,
    );
  }
  if (result.script_refused) throw refusal("invalid", result.script_note);
  return result.script.trimEnd();
}
