// Files, or standard input, to an instance.
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { DiskfitError, messageOf, refusal } from "../api/error.js";
import { type Instance, interpret, type TableOptions } from "../api/index.js";
import { performHere } from "../api/local.js";

import { howItWasRead } from "./reading.js";
import { tableRemedies } from "./table.js";
import { DetailedError, printAside } from "./terminal.js";

async function bytesOf(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 1 << 20 })) {
      bytes += chunk.length;
      await performHere({ op: "check_length", bytes });
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof DiskfitError ? error : refusal("unreadable", `Cannot read it (${messageOf(error)}).`);
  }
  return Buffer.concat(chunks);
}

/** Runs `step`, and names the file in a refusal. */
async function about<T>(file: string, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof DiskfitError)) throw error;
    error.message = `${file === "-" ? "standard input" : file}: ${error.message}`;
    throw error.table ? new DetailedError(error.message, tableRemedies(error.table)) : error;
  }
}

/** Reads each file into the one before, and says how. `tables` has each file's corrections. */
export async function readFiles(
  files: string[],
  choice: number | undefined,
  tables: TableOptions[],
): Promise<Instance | undefined> {
  let into: Instance | undefined;
  const read = async (file: string, bytes: Uint8Array, table?: TableOptions) => {
    const reading = await about(file, () => interpret(bytes, { into, choice, table, name: basename(file) }));
    printAside(howItWasRead(reading));
    into = reading.instance;
  };
  // A first file that does not say what it is about, such as plain df, is read after the others, which do.
  let postponed: (() => Promise<void>) | undefined;
  for (const [i, file] of files.entries()) {
    const bytes = await about(file, () => bytesOf(file));
    if (
      /\.(md|markdown)$/i.test(file) &&
      (await import("./fences.js")).fencesIn(new TextDecoder().decode(bytes)).length > 0
    )
      throw refusal("invalid", `${file}: This is a page with figures. Use --check or --render.`);
    await read(file, bytes, tables[i]).catch((error) => {
      if (i > 0 || files.length === 1 || !error.commands?.length) throw error;
      postponed = () => read(file, bytes, tables[i]);
    });
  }
  await postponed?.();
  return into;
}
