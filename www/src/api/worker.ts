// The worker's script: first it is sent the module, then one job at a time.
import { type Job, perform, startEngine } from "./engine.js";
import { asDiskfitError, type Problem } from "./error.js";

export type ToWorker = { module: WebAssembly.Module } | { job: Job };
/** `alive` acknowledges each message, so that a worker that died silently can be told from a busy one. */
export type FromWorker = { alive: true } | { progress: string } | { outcome: string } | { problem: Problem };

const send = (message: FromWorker): void => postMessage(message);
let started: Promise<void> | undefined;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  send({ alive: true });
  if ("module" in data) {
    started = startEngine(data.module);
    return;
  }
  try {
    await started;
    send({ outcome: await perform(data.job, (progress) => send({ progress })) });
  } catch (error) {
    const { code, path, reason, line } = asDiskfitError(error);
    send({ problem: { code, path, reason, line } });
  }
};
