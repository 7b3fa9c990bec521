// The public JavaScript interface, the same in Node and in browsers. Each call runs in the calling thread.
import { refusal } from "./error.js";
import { toJson } from "./json.js";
import { packLink } from "./link.js";
import { performHere } from "./local.js";
import type { Instance, Reading, Result } from "./types.js";

export type { DiskfitError } from "./error.js";
export type { Instance, Kind, Result } from "./types.js";

export interface ReadOptions {
  /** The file's name. A trace's name can give its block size. */
  name?: string;
  /** The instance at hand. A table that is only part of an instance replaces that part of it. */
  into?: Instance;
  /** Which reading to take, from 0, when the text offers several: a paste of several disks, say. */
  choice?: number;
}

/** Solves an instance. Bad input rejects with a {@link DiskfitError}. */
export async function solve<I extends Instance>(instance: I): Promise<Result<I["kind"]>> {
  return JSON.parse(await performHere({ op: "solve", instance: toJson(instance) }));
}

/** Reads an instance from command output, a table, a trace, a link or a saved file. */
export async function read(input: string | Uint8Array, { name, into, choice }: ReadOptions = {}): Promise<Instance> {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw refusal("invalid", "Only a string or a Uint8Array can be read.");
  }
  const reading: Reading = JSON.parse(
    await performHere({ op: "read", input, name, choice, into: into && toJson(into) }),
  );
  return reading.instance;
}

/** The fragment, `#…`, that opens this instance in the playground. */
export async function toLink(instance: Instance): Promise<string> {
  return packLink(await performHere({ op: "check", instance: toJson(instance) }));
}

/** The instance in a link or its fragment. */
export async function fromLink(urlOrFragment: string | URL): Promise<Instance> {
  return JSON.parse(await performHere({ op: "unlink", link: String(urlOrFragment) }));
}
