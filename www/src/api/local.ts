import { type Job, type Progress, perform, startEngine } from "./engine.js";
import { compiledModule } from "./module.js";

/** Runs a job in the calling thread. */
export async function performHere(job: Job, progress?: Progress): Promise<string> {
  await startEngine(await compiledModule());
  return perform(job, progress);
}
