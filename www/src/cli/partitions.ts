// The flags that change partitions, and the steps as text.
import type { Step } from "../../generated/partitions.js";
import { ask } from "../api/ask.js";
import { refusal } from "../api/error.js";
import { solve } from "../api/index.js";
import { gainInWords, resizeTo, tableIn, withSuggestion } from "../api/partitions.js";
import type { Instance, Result } from "../api/types.js";
import { binaryBytes } from "../ui/format.js";
import { poolScript } from "./plan.js";
import { commented } from "./terminal.js";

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

const orExit = (command: string): string => `${command} || exit`;

/** A command that is one of a choice stands as a comment. Any other ends the job if it fails. */
function stepText({ what, prepare, commands, is_script: isScript }: Step, index: number): string {
  const lines = [commented(`${index + 1}. ${what}`)];
  if (prepare) lines.push(...prepare.split("\n").map(orExit));
  if (isScript) {
    lines.push("# Save it first: add --script >partitions.sh to this command.");
    lines.push(orExit('DISK="$DISK" sh partitions.sh'));
  }
  for (const { holds, command, is_alternative: isAlternative } of commands) {
    lines.push(isAlternative ? commented(`${holds}:\n${orExit(command).replace(/^/gm, "  ")}`) : orExit(command));
  }
  return lines.join("\n");
}

/**
 * The report, the line that gathers what is lacking, a suggestion and the steps. With steps, the whole may be pasted into
 * a shell: the report becomes a comment, and the steps run in a subshell, which the first failure ends.
 */
export function withSteps(answer: string, result: Result): string {
  if (!("script_note" in result)) return answer;
  const report = [answer, ...overview(result)].join("\n");
  const [offer] = result.suggestions;
  const gather = result.gather && (result.steps.length > 0 ? commented(result.gather) : result.gather);
  const advice = [gather, offer && commented(`${offer.label}: add --accept to this command.`)].filter(Boolean);
  if (result.steps.length === 0) return [report, ...advice].join("\n\n");
  const job = `# The steps run as one command, which stops at the first failure.\n(\n${result.steps.map(stepText).join("\n\n")}\n)`;
  return [commented(report), ...advice, job].join("\n\n");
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
