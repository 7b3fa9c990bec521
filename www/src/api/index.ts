// The public JavaScript interface, the same in Node and in browsers. Each call runs in the calling thread.

import type { TableOptions, TableReading } from "../../generated/table.js";
import { ask } from "./ask.js";
import { DiskfitError, refusal } from "./error.js";
import { toJson } from "./json.js";
import { packLink } from "./link.js";
import { performHere, runHere } from "./local.js";
import { moduleOf } from "./modules.js";
import type { Answer, Instance, Interpretation, Kind, Result } from "./types.js";

export type { DiskfitError } from "./error.js";
export { withoutIds } from "./ids.js";
export type { Finding, Headline, Instance, Interpretation, Kind, Result, Unread } from "./types.js";
export type { TableOptions, TableReading };

export interface SolveOptions<K extends Kind = Kind> {
  /** Is given each improvement that a placement's search finds, as a whole and valid result. */
  onProgress?: (result: Result<K>) => void;
}

/** Solves an instance. Bad input rejects with a {@link DiskfitError}. */
export async function solve<I extends Instance>(
  instance: I,
  options?: SolveOptions<I["kind"]>,
): Promise<Result<I["kind"]>> {
  return runHere({ op: "solve", module: moduleOf(instance), instance: toJson(instance) }, options?.onProgress);
}

export interface ReadOptions {
  /** The file's name. A trace's name can give its block size. */
  name?: string;
  /** The instance at hand. A table that is only part of an instance replaces that part of it. */
  into?: Instance;
  /** Which reading to take, from 0, when the text offers several: a paste of several disks, say. */
  choice?: number;
  /** Corrections to how a table is read: its kind, its columns, the rows to keep or skip, the sheet. */
  table?: TableOptions;
}

/** Reads as {@link read} does, and also says how, and what other readings there are. */
export async function interpret(input: string | Uint8Array, options: ReadOptions = {}): Promise<Interpretation> {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw refusal("invalid", "Only a string or a Uint8Array can be read.");
  }
  const { name, into, choice, table } = options;
  const job = { op: "read", input, name, choice, table, into: into && toJson(into) } as const;
  return runHere(job);
}

/** Reads an instance from command output, a list of disks, a table, a trace, a link or a saved file. */
export async function read(input: string | Uint8Array, options: ReadOptions = {}): Promise<Instance> {
  return (await interpret(input, options)).instance;
}

/** The fragment, `#…`, that opens this instance in the playground. */
export async function toLink(instance: Instance): Promise<string> {
  const json = toJson(instance);
  await performHere({ op: "check", instance: json });
  return packLink(json);
}

/** The instance in a link or its fragment. */
export async function fromLink(urlOrFragment: string | URL): Promise<Instance> {
  return runHere({ op: "open_link", link: String(urlOrFragment) });
}

export interface SvgOptions {
  /** In pixels, from 320 to 4,000. By default it is 640. */
  width?: number;
  /** By default it is `auto`, which follows the reader's own. */
  theme?: "light" | "dark" | "auto";
}

/** The headline, its warnings and the picture, as one standalone SVG. It needs no browser. */
export async function toSvg(instance: Instance, { width, theme }: SvgOptions = {}): Promise<string> {
  const { figureOf } = await import("../figure/server.js");
  return (await figureOf(instance, { width, theme })).svg;
}

/** What a pool's disks hold under one data profile. */
export type ProfileRow = Answer<"btrfs", "profiles">[number];

/** The same disks under each data profile, as if all their data were written afresh. */
export const compareProfiles = (pool: Instance<"btrfs">): Promise<ProfileRow[]> => ask("btrfs", pool, "profiles", {});

/** Less than `at_least` is proved too little, and `enough` is proved to do. `null` if no number would do. */
export type Need = Answer<"placement", "least_load">;

/** Two ways to serve every client: with more disks like row `like` of `disks`, or with more load on each disk. */
export async function serveEveryone(
  placement: Instance<"placement">,
  { like = 0 }: { like?: number } = {},
): Promise<{ fewest_disks: Need; least_load: Need }> {
  return {
    fewest_disks: await ask("placement", placement, "fewest_disks", { like }),
    least_load: await ask("placement", placement, "least_load", {}),
  };
}
