#!/usr/bin/env node
import { parseArgs } from "node:util";
import { DiskfitError, messageOf, refusal } from "../api/error.js";
import { type SvgOptions, solve, toLink, toSvg, withoutIds } from "../api/index.js";
import type { Instance, Result } from "../api/types.js";
import { batchBody, clusterFlags, clusterHelp, clusterScript, withMoves, withNodeChanges } from "./cluster.js";
import { checkOrRender, figureFlags, figureHelp } from "./figures.js";
import { readFiles } from "./files.js";
import {
  accepted,
  partitionFlags,
  partitionHelp,
  scriptOf,
  withPartitionChanges,
  withSteps,
  withVolume,
} from "./partitions.js";
import { planFlags, planHelp, withChanges, withPlan } from "./plan.js";
import { report } from "./report.js";
import { withSetting } from "./set.js";
import { tableFlags, tableHelp, tableOptionsOf } from "./table.js";
import { DetailedError, print, printAside, printError, showStatus, type Text } from "./terminal.js";

const HELP = `Usage: diskfit FILE… [OPTION…]

Reads each file into the one before, and says what fits. A file may hold a saved instance, a link, the output of
btrfs, lsblk, sfdisk, fdisk, parted, sgdisk, OpenSearch or Kafka, a table (CSV, JSON, .xlsx or .ods), or a trace. "-" is standard input.

  --set PATH=VALUE           set a field of the instance after reading; repeat it for several
  --choice N                 where a file offers several readings, take number N, counted from 0
${planHelp.join("\n")}
${partitionHelp.join("\n")}
${clusterHelp.join("\n")}
  --json                     print the whole result as JSON
  --link [BASE]              print the link, after the address BASE if one is given
${figureHelp}
  --help                     print this
  --version                  print the version

To correct how a table is read, put these after its file:

${tableHelp.join("\n")}

The exit status is 2 for bad input.

  sudo btrfs filesystem usage -b /mnt | diskfit -
  diskfit disks.csv --set data=raid1
  diskfit disks.csv colors.csv --json`;

/** `--link` takes the next word only if that is an address, so `diskfit --link pool.json` reads the file. */
function withLinkBase(words: string[]): string[] {
  const at = words.indexOf("--link");
  if (at < 0) return words;
  const next = words[at + 1] ?? "";
  const isAddress = /^[a-z][a-z+]+:\/\/|\/$|\.html$/i.test(next);
  return words.toSpliced(at, isAddress ? 2 : 1, `--link=${isAddress ? next : ""}`);
}

function parse(words: string[]) {
  const flag = { type: "boolean" } as const;
  const text = { type: "string" } as const;
  const options = {
    set: { ...text, multiple: true },
    choice: text,
    ...planFlags,
    ...partitionFlags,
    ...tableFlags,
    ...figureFlags,
    script: flag,
    ...clusterFlags,
    json: flag,
    link: text,
    help: { ...flag, short: "h" },
    version: flag,
  } as const;
  try {
    return parseArgs({ args: withLinkBase(words), options, allowPositionals: true, tokens: true });
  } catch (error) {
    throw refusal("invalid", `${messageOf(error).split(". ")[0]}. See diskfit --help.`);
  }
}

async function instanceFrom({ values, positionals, tokens }: ReturnType<typeof parse>): Promise<Instance> {
  if (!/^\d{1,9}$/.test(values.choice ?? "0")) throw refusal("invalid", "--choice takes a whole number, from 0.");
  const choice = values.choice === undefined ? undefined : Number(values.choice);
  let instance = await readFiles(positionals, choice, tableOptionsOf(tokens));
  if (!instance) throw new DetailedError("Name a file to read.", ["", { command: HELP }]);
  instance = withNodeChanges((values.set ?? []).reduce(withSetting, instance), values);
  if (instance.kind === "partitions") {
    // --resize serves both kinds. The pool's other flags are still refused.
    const ofThePool = tokens.filter((token) => token.kind !== "option" || token.name !== "resize");
    return withChanges(withPartitionChanges(await withVolume(instance, values.volume), values), ofThePool);
  }
  const stray = (["delete", "volume"] as const).find((flag) => values[flag] !== undefined);
  if (stray) throw refusal("invalid", `--${stray} changes a partition table, and this input is not one.`);
  return withChanges(instance, tokens);
}

async function solveShowingProgress(instance: Instance): Promise<Result> {
  const onProgress = ({ headline }: Result) => showStatus(`Searching: ${headline.figure} so far`);
  showStatus("Working it out…");
  return solve(instance, process.stderr.isTTY ? { onProgress } : {}).finally(() => showStatus(""));
}

/** The report, with the plan, the steps or the moves that follow from it. */
function wholeReport(instance: Instance, result: Result): Text {
  const lines = report(result);
  if (instance.kind === "btrfs" && "plan" in result) return withPlan(lines, instance, result);
  if (instance.kind === "replicas" && "batches" in result) return withMoves(lines, instance, result);
  return "script_note" in result ? withSteps(lines, result) : { lines };
}

async function main(words: string[]): Promise<Text | string> {
  const parsed = parse(words);
  const { values } = parsed;
  if (values.help) return HELP;
  if (values.version) return DISKFIT_VERSION;

  if (values.check || values.render) return { lines: [await checkOrRender(parsed.positionals, values)] };

  let instance = await instanceFrom(parsed);
  for (const _ of values.accept ?? []) instance = await accepted(instance);
  const toPost = () => (values["keep-ids"] ? instance : withoutIds(instance));
  if (values.svg) {
    if (values.json || values.script || values.link !== undefined || values.batch !== undefined)
      throw refusal("invalid", "--svg prints a whole file, so ask for any other output in another run.");
    const width = values.width === undefined ? undefined : Number(values.width);
    return (await toSvg(toPost(), { width, theme: values.theme as SvgOptions["theme"] })).trimEnd();
  }
  const result = await solveShowingProgress(instance);
  if (values.script) {
    printAside("script_note" in result ? wholeReport(instance, result) : { lines: report(result) });
    return "batches" in result ? clusterScript(result) : scriptOf(instance, result);
  }
  const parts = values.json ? [JSON.stringify(result, null, 2)] : [];
  if (values.batch !== undefined) parts.push(batchBody(result, values.batch));
  if (values.link !== undefined) parts.push(values.link.replace(/#.*/, "") + (await toLink(toPost())));
  if (parts.length === 0) return wholeReport(instance, result);
  // Standard output is for a program here, and a person must still hear of a danger or a guess.
  printAside({ lines: report(result) });
  return parts.join("\n");
}

try {
  print(await main(process.argv.slice(2)));
} catch (error) {
  printError(error);
  process.exitCode = error instanceof DiskfitError && !["crashed", "internal"].includes(error.code) ? 2 : 1;
}
