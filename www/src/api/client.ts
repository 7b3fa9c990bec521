// The queue in front of the one worker that every element on a page shares.

import { asDiskfitError } from "./error.js";
import type { Job, Progress } from "./jobs.js";
import { startThread, type Thread } from "./thread.js";
import { lazyResult, unpacked } from "./unpack.js";

/** Milliseconds that a superseded job may run on. Most end sooner, which saves a restart and the worker's memo. */
const GRACE = 120;

let thread: Promise<Thread> | undefined;
/** The instance that the thread holds, so that a long trace is sent once and not with every question. */
let open: { module: string; instance?: string } | undefined;
let queue: Promise<unknown> = Promise.resolve();
let users = 0;

function endThread(): void {
  thread?.then((running) => running.end()).catch(() => {});
  thread = undefined;
  open = undefined;
}

async function performNext(job: Job, signal?: AbortSignal, progress?: Progress): Promise<unknown> {
  signal?.throwIfAborted();
  thread ??= startThread();
  const running = await thread;
  signal?.throwIfAborted();

  let grace: ReturnType<typeof setTimeout> | undefined;
  const onAbort = () => {
    grace = setTimeout(endThread, GRACE);
  };
  signal?.addEventListener("abort", onAbort);
  const opens = job.op === "solve" || job.op === "ask";
  try {
    const isOpen = opens && job.module === open?.module && job.instance === open.instance;
    const sent = isOpen ? { ...job, instance: undefined } : job;
    if (opens) open = undefined;
    const outcome = await running.perform(sent, (solution) => signal?.aborted || progress?.(solution));
    if (opens && thread !== undefined) open = job;
    return outcome;
  } catch (error) {
    if (asDiskfitError(error).code === "crashed") endThread();
    throw error;
  } finally {
    clearTimeout(grace);
    signal?.removeEventListener("abort", onAbort);
  }
}

/** Runs a job after those before it. A caller that aborts must ignore the outcome, which may still arrive. */
export async function submit<T>(job: Job, signal?: AbortSignal, progress?: (partial: T) => void): Promise<T> {
  const outcome = queue.then(() => performNext(job, signal, (partial) => progress?.(lazyResult(partial) as T)));
  queue = outcome.catch(() => {});
  return unpacked(job.op, await outcome, lazyResult) as T;
}

/** Starts the worker ahead of the first job. */
export function warmUp(): void {
  thread ??= startThread();
}

/** Keeps the worker alive until `signal` aborts. It ends with its last user. */
export function holdWorker(signal: AbortSignal): void {
  users++;
  signal.addEventListener("abort", () => {
    users--;
    // After the queue, so that an element that was only moved finds the worker still there.
    queue = queue.then(() => users || endThread());
  });
}
