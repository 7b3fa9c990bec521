// The engine in the calling thread.
import { Engine } from "./engine.js";
import type { Job, Progress } from "./jobs.js";
import { compileModule, type ModuleSource } from "./module.js";
import { plainResult, unpacked } from "./unpack.js";

/** Named once, because the build would inline the text at each mention. */
export const moduleSource: ModuleSource = DISKFIT_MODULE;

let engine: Promise<Engine> | undefined;

/** Runs a job, and gives its outcome as it would cross from a worker. */
export async function performHere(job: Job, progress?: Progress): Promise<unknown> {
  engine ??= compileModule(moduleSource).then((module) => new Engine(module));
  return (await engine).perform(job, progress);
}

/** Runs a job, and gives its outcome as plain data. */
export async function runHere<T>(job: Job, progress?: (partial: T) => void): Promise<T> {
  const outcome = await performHere(job, progress && ((partial) => progress(plainResult(partial) as T)));
  return unpacked(job.op, outcome, plainResult) as T;
}
