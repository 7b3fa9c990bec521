import { type Job, type Progress, perform, startEngine } from "./engine.js";
import { compileModule } from "./module.js";

/** Named once, because the build would inline the text at each mention. */
export const packedModule = DISKFIT_MODULE;

let started: Promise<void> | undefined;

/** Runs a job in the calling thread. */
export async function performHere(job: Job, progress?: Progress): Promise<string> {
  started ??= compileModule(packedModule).then(startEngine);
  await started;
  return perform(job, progress);
}
