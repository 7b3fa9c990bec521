// The worker's script: first it is sent the module, then one job at a time.
import { Engine } from "./engine.js";
import { asDiskfitError, type Problem } from "./error.js";
import type { Job, PackedResult } from "./jobs.js";
import { compileModule, type ModuleSource } from "./module.js";

/** A worker that is sent the module's source sends it back compiled, for any later worker. */
export type ToWorker = { module: WebAssembly.Module | ModuleSource } | { job: Job };
/** `alive` acknowledges each message, so that a worker that died silently can be told from a busy one. */
export type FromWorker = { alive: true } | { progress: PackedResult } | { outcome: unknown } | { problem: Problem };

let engine: Engine | undefined;

/** The buffers of a result's tables, which are handed over and not copied. */
const buffersIn = (outcome: unknown): Transferable[] =>
  (outcome as Partial<PackedResult> | undefined)?.tables?.flatMap(({ columns }) =>
    columns.map(([, values]) => values.buffer as ArrayBuffer),
  ) ?? [];

const send = (message: FromWorker, transfer: Transferable[] = []): void => postMessage(message, { transfer });

async function outcomeOf(message: ToWorker): Promise<unknown> {
  if ("job" in message) return engine?.perform(message.job, (progress) => send({ progress }, buffersIn(progress)));
  const { module } = message;
  engine = new Engine("url" in module || "packed" in module ? await compileModule(module as ModuleSource) : module);
  return engine.module;
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  send({ alive: true });
  try {
    const outcome = await outcomeOf(data);
    send({ outcome }, "job" in data && data.job.op === "solve" ? buffersIn(outcome) : []);
  } catch (error) {
    const { code, path, reason, line } = asDiskfitError(error);
    send({ problem: { code, path, reason, line } });
  }
};
