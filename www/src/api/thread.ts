// One worker, as promises.

import type { Engine } from "./engine.js";
import { asDiskfitError, crash, DiskfitError, problemOf } from "./error.js";
import type { Job, Progress } from "./jobs.js";
import type { ModuleName } from "./modules.js";
import { loadPart, runPart, supply } from "./parts.js";
import type { FromWorker, ToWorker } from "./worker.js";

/** Something that runs one job at a time. */
export interface Thread {
  perform(job: Job, progress: Progress): Promise<unknown>;
  /** Ends the thread, and rejects the job that it is running. */
  end(): void;
}

/** An idle worker that has not acknowledged a message in this many milliseconds is dead. */
const SILENCE = 5000;

/** For hosts that forbid workers. The models' work limits keep each job short, but typing waits for it. */
function mainThread(): Thread {
  let engine: Engine | undefined;
  const perform = async (job: Job, progress: Progress) => {
    // Few hosts need it, so it is a part of its own.
    await loadPart("engine");
    engine ??= new (runPart("engine") as typeof import("./engine.js")).Engine(supply);
    return engine.perform(job, progress);
  };
  return { perform, end() {} };
}

let script: string | undefined;

class WorkerThread implements Thread {
  readonly #worker: Worker;
  #fail: (cause: unknown) => void = () => {};

  constructor() {
    // A blob has the page's origin, so the worker starts even when this script came from another.
    script ??= URL.createObjectURL(new Blob([DISKFIT_WORKER], { type: "text/javascript" }));
    this.#worker = new Worker(script, { name: "diskfit" });
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#fail(event.message ?? "its worker failed");
    };
    this.#worker.onmessageerror = () => this.#fail("its reply could not be read");
  }

  send<T>(message: ToWorker, progress?: Progress): Promise<T> {
    let silence: ReturnType<typeof setTimeout>;
    return new Promise<T>((resolve, reject) => {
      this.#fail = (cause) => reject(crash(cause));
      this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        clearTimeout(silence);
        if ("progress" in data) progress?.(data.progress);
        else if ("needs" in data) this.#bring(data.needs);
        else if ("outcome" in data) resolve(data.outcome as T);
        else if ("problem" in data) reject(new DiskfitError(data.problem));
      };
      this.#worker.postMessage(message);
      silence = setTimeout(() => this.#fail("its worker stopped responding"), SILENCE);
    }).finally(() => clearTimeout(silence));
  }

  #bring(name: ModuleName): void {
    const post = (message: ToWorker) => this.#worker.postMessage(message);
    supply(name)
      .then((module) => post({ module }))
      .catch((error) => post({ unavailable: problemOf(asDiskfitError(error)) }));
  }

  perform(job: Job, progress: Progress): Promise<unknown> {
    return this.send({ job }, progress);
  }

  end(): void {
    this.#worker.terminate();
    this.#fail("its worker was ended");
  }
}

export async function startThread(): Promise<Thread> {
  let thread: WorkerThread | undefined;
  try {
    thread = new WorkerThread();
    await thread.send({ hello: true });
    return thread;
  } catch {
    thread?.end();
    return mainThread();
  }
}
