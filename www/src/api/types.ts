import type { Model as Align } from "../../generated/align.js";
import type { Model as Btrfs } from "../../generated/btrfs.js";
import type { Model as Files } from "../../generated/files.js";
import type { Model as Partitions } from "../../generated/partitions.js";
import type { Model as Placement } from "../../generated/placement.js";
import type { Model as Replicas } from "../../generated/replicas.js";
import type { Model as Stripes } from "../../generated/stripes.js";
import type { TableReading } from "../../generated/table.js";

interface Models {
  btrfs: Btrfs;
  stripes: Stripes;
  placement: Placement;
  replicas: Replicas;
  files: Files;
  align: Align;
  partitions: Partitions;
}

export type Kind = keyof Models;
/** A problem, as it is saved and linked. `Instance<"btrfs">` is one kind of it. */
export type Instance<K extends Kind = Kind> = Models[K]["instance"];
/** What `solve` gives for an instance of the same kind. */
export type Result<K extends Kind = Kind> = Models[K]["solution"];

/** Something that a person should know about a result. */
export type Finding = Result<"stripes">["findings"][number];
/** A result in words: one figure and one plain sentence. */
export type Headline = Result<"stripes">["headline"];

export interface Solved<K extends Kind = Kind> {
  instance: Instance<K>;
  result: Result<K>;
}

/** The codes that a model gives its findings. A guess from a table or a link may have any other. */
export type Code<K extends Kind> = Models[K]["code"];
/** A finding as its view tests it: comparing the code with one that the model lacks is a type error. */
export type FindingOf<K extends Kind> = Finding & { code: Code<K> };

export const hasFinding = <K extends Kind>({ result }: Solved<K>, code: NoInfer<Code<K>>): boolean =>
  result.findings.some((finding) => finding.code === code);

type KeysOfEach<T> = T extends unknown ? keyof T & string : never;
type Under<T, Name extends string> = T extends Record<Name, infer Value> ? Value : never;

export type QuestionName<K extends Kind> = KeysOfEach<Models[K]["question"]>;
export type Question<K extends Kind, Name extends string> = Under<Models[K]["question"], Name>;
export type Answer<K extends Kind, Name extends string> = Under<Models[K]["answer"], Name>;

/** The lines of an input that were not read, so that nothing in them counts towards the answer. */
export interface Unread {
  count: number;
  /** The first 100 of them, each with its number, counted from 1. */
  lines: { line: number; text: string }[];
}

/** An instance, and how the text was understood. */
export interface Interpretation {
  instance: Instance;
  /** Sentences for the user: first what was understood, then what was assumed. */
  notes: string[];
  /** The notes without the guesses, which the result's findings repeat. */
  understood: string[];
  unread: Unread;
  /** The readings on offer, by their `choice`. Empty if there is only one. */
  choices: string[];
  /** The text did not list a pool's disks, so solving the instance gives a `partial` answer. */
  is_partial: boolean;
  /** The columns and rows as they were understood, if the input was a table. */
  table: TableReading | null;
}

/** A note on a guess, as an instance's `assumed` holds it. */
export type Assumption = NonNullable<Instance["assumed"]>[number];
