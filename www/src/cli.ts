#!/usr/bin/env node
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { DiskfitError, messageOf, refusal } from "./api/error.js";
import { solve, toLink } from "./api/index.js";
import { jsonOf } from "./api/json.js";
import { performHere } from "./api/local.js";
import type { Instance, Reading } from "./api/types.js";
import { headlineOf } from "./views/headlines.js";

const HELP = `Usage: diskfit FILE… [--json] [--link [BASE]] [--choice N]

Reads each file into the one before, and says what fits. A file may hold a saved instance, a link, the output of
btrfs, lsblk, sfdisk, fdisk, parted or sgdisk, a table of disks or colors, or a trace. "-" is standard input.

  --json         print the whole result as JSON
  --link [BASE]  print the link, after the address BASE if one is given
  --choice N     where a file offers several readings, take number N, counted from 0
  --help         print this
  --version      print the version

The exit status is 2 for bad input.

  sudo btrfs filesystem usage -b /mnt | diskfit -
  diskfit disks.csv colors.csv --json`;

/** Names come from files, and a terminal obeys control characters. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");

/** JSON escapes the other control characters itself. */
const printableJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);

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
  const options = { json: flag, link: text, choice: text, help: { ...flag, short: "h" }, version: flag };
  try {
    return parseArgs({ args: withLinkBase(words), options, allowPositionals: true });
  } catch (error) {
    throw refusal("invalid", `${messageOf(error).split(". ")[0]}. See diskfit --help.`);
  }
}

async function bytesOf(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 1 << 20 })) {
      bytes += chunk.length;
      await performHere({ op: "weigh", bytes });
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof DiskfitError ? error : refusal("unreadable", `Cannot read it (${messageOf(error)}).`);
  }
  return Buffer.concat(chunks);
}

async function readFile(file: string, into: Instance | undefined, choice: number | undefined): Promise<Reading> {
  try {
    const input = await bytesOf(file);
    return JSON.parse(
      await performHere({ op: "read", input, name: basename(file), into: into && jsonOf(into), choice }),
    );
  } catch (error) {
    if (error instanceof DiskfitError) error.message = `${file === "-" ? "standard input" : file}: ${error.message}`;
    throw error;
  }
}

async function main(words: string[]): Promise<string> {
  const { values, positionals } = parse(words);
  if (values.help) return HELP;
  if (values.version) return DISKFIT_VERSION;
  if (!/^\d{1,9}$/.test(values.choice ?? "0")) throw refusal("invalid", "--choice takes a whole number, from 0.");

  let instance: Instance | undefined;
  for (const file of positionals) {
    const reading = await readFile(file, instance, values.choice === undefined ? undefined : Number(values.choice));
    const choices = reading.choices.map((choice, i) => `  --choice ${i}: ${choice}`);
    console.error(printable([...reading.notes, ...choices].join("\n")));
    instance = reading.instance;
  }
  if (!instance) throw refusal("invalid", `Name a file to read.\n\n${HELP}`);

  const result = await solve(instance);
  const parts = values.json ? [printableJson(result)] : [];
  if (values.link !== undefined) parts.push(values.link.replace(/#.*/, "") + (await toLink(instance)));
  if (parts.length > 0) return parts.join("\n");
  const { figure, aside, sentence } = headlineOf({ instance, result });
  const findings = "findings" in result ? result.findings : [];
  const others = findings.filter(({ message }) => message !== sentence).map((f) => `${f.severity}: ${f.message}`);
  return printable([`${figure}${aside ? ` (${aside})` : ""}`, sentence, ...others].join("\n"));
}

try {
  console.log(await main(process.argv.slice(2)));
} catch (error) {
  console.error(`diskfit: ${printable(messageOf(error))}`);
  process.exitCode = error instanceof DiskfitError && error.code !== "crashed" ? 2 : 1;
}
