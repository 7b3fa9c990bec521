// One question to a model, answered in the calling thread.
import { DiskfitError } from "./error.js";
import { toJson } from "./json.js";
import { runHere } from "./local.js";
import { moduleOf } from "./modules.js";
import type { Answer, Instance, Kind, Question, QuestionName } from "./types.js";

export async function ask<K extends Kind, N extends QuestionName<K>>(
  kind: K,
  instance: Instance<K>,
  name: N,
  fields: Question<K, N>,
): Promise<Answer<K, N>> {
  if (instance?.kind !== kind) {
    throw new DiskfitError({ code: "invalid", path: "kind", reason: `This needs an instance of the kind ${kind}.` });
  }
  const job = {
    op: "ask",
    module: moduleOf(instance, name),
    instance: toJson(instance),
    question: toJson({ [name]: fields }),
  } as const;
  return (await runHere<Record<N, Answer<K, N>>>(job))[name];
}
