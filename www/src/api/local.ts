// The library's engine, in the calling thread.
import { Engine } from "./engine.js";
import type { Job, Progress } from "./jobs.js";
import { supplyOf } from "./modules.js";
import { compile } from "./packed.js";
import { plainResult, unpacked } from "./unpack.js";

const engine = new Engine(supplyOf(compile));

/** Runs a job, and gives its outcome as it would cross from a worker. */
export const performHere = (job: Job, progress?: Progress): Promise<unknown> => engine.perform(job, progress);

/** Runs a job, and gives its outcome as plain data. */
export async function runHere<T>(job: Job, progress?: (partial: T) => void): Promise<T> {
  const outcome = await performHere(job, progress && ((partial) => progress(plainResult(partial) as T)));
  return unpacked(job.op, outcome, plainResult) as T;
}
