// The worker's script: first it is sent the module, then one job at a time.
import { type Job, perform, startEngine } from "./engine.js";
import { asDiskfitError, type Problem } from "./error.js";
import { compileModule } from "./module.js";

/** The first worker is sent the module packed, and sends it back compiled for any later one. */
export type ToWorker = { module: WebAssembly.Module | string } | { job: Job };
/** `alive` acknowledges each message, so that a worker that died silently can be told from a busy one. */
export type FromWorker = { alive: true } | { progress: string } | { outcome: unknown } | { problem: Problem };

const send = (message: FromWorker): void => postMessage(message);

async function start(given: WebAssembly.Module | string): Promise<WebAssembly.Module> {
  const module = typeof given === "string" ? await compileModule(given) : given;
  await startEngine(module);
  return module;
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  send({ alive: true });
  try {
    send({
      outcome: await ("module" in data ? start(data.module) : perform(data.job, (progress) => send({ progress }))),
    });
  } catch (error) {
    const { code, path, reason, line } = asDiskfitError(error);
    send({ problem: { code, path, reason, line } });
  }
};
