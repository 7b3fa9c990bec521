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

/** An instance read from text, and how the text was understood. */
export interface Reading {
  instance: Instance;
  notes: string[];
  choices: string[];
  table: TableReading | null;
}

/** A reading's notes, less its guesses, which the result's findings repeat. */
export const notesBesideFindings = ({ instance, notes }: Reading): string[] =>
  notes.filter((note) => !instance.assumed?.some(({ message }) => message === note));
