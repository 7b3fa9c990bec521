// Keeps one view's result, and its answers to questions, up with its instance.
import { submit } from "../api/client.js";
import { asDiskfitError, type DiskfitError } from "../api/error.js";
import { jsonOf } from "../api/json.js";
import { moduleOf } from "../api/modules.js";
import type { Instance, Result, Solved } from "../api/types.js";
import type { Document } from "../store/work.js";
import type { Reply } from "../ui/reply.js";

interface Asked extends Reply<unknown, Solved> {
  instance?: Instance;
  question?: string;
  running?: AbortController;
}

export class Solver {
  /** The last good result, which outlives a refused edit. */
  solved?: Solved;
  problem?: DiskfitError;
  busy = false;
  stopped = false;

  #instance?: Instance;
  #running?: AbortController;
  readonly #asked = new Map<string, Asked>();
  readonly #askedAgain = new Set<string>();

  /** `changed` is told when there is something new to draw, and whether that is a final result. */
  constructor(readonly changed: (final: boolean) => void) {}

  /**
   * Solves the instance, superseding whatever is under way, unless it is the one already followed. Says which.
   * If it is refused, the result that stays is that of `accepted`.
   */
  follow({ instance, accepted }: Document): boolean {
    if (instance === this.#instance) return false;
    this.cancel();
    this.#instance = instance;
    this.#running = new AbortController();
    this.busy = true;
    this.stopped = false;
    const { signal } = this.#running;
    const show = (result: Result, final: boolean) => {
      if (signal.aborted) return;
      this.solved = { instance, result };
      this.problem = undefined;
      this.busy = !final;
      this.changed(final);
    };
    const refuse = async (error: unknown) => {
      if (signal.aborted) return;
      if (this.solved?.instance !== accepted) this.solved = undefined;
      this.problem = asDiskfitError(error);
      this.busy = false;
      this.changed(false);
      if (this.solved || !accepted || accepted === instance) return;
      const result = await solve(accepted, signal).catch(() => undefined);
      if (!result || signal.aborted) return;
      this.solved = { instance: accepted, result };
      this.changed(false);
    };
    solve(instance, signal, (partial) => show(partial, false)).then((result) => show(result, true), refuse);
    return true;
  }

  /** Abandons all work. What was unfinished starts again when it is next drawn. */
  cancel(): void {
    this.#running?.abort();
    if (this.busy) this.#instance = undefined;
    for (const asked of this.#asked.values()) abandon(asked);
  }

  stop(): void {
    if (!this.busy) return;
    this.#running?.abort();
    this.busy = false;
    this.stopped = true;
    this.changed(this.solved?.instance === this.#instance);
  }

  retry(): void {
    this.#instance = undefined;
    this.#asked.clear();
    this.changed(false);
  }

  ask(name: string, fields: unknown): Reply<unknown, Solved> {
    const asked = this.#asked.get(name) ?? { pending: true };
    this.#asked.set(name, asked);
    this.#askedAgain.add(name);
    const about = this.solved;
    const question = JSON.stringify({ [name]: fields });
    // While an edit is being solved, an answer about the instance before it would be outdated on arrival.
    const outdated = this.busy && about?.instance !== this.#instance;
    if (!about || outdated || (asked.instance === about.instance && asked.question === question)) return asked;

    asked.running?.abort();
    const running = new AbortController();
    Object.assign(asked, { instance: about.instance, question, running, pending: true });
    const settle = (outcome: Partial<Asked>) => {
      if (running.signal.aborted) return;
      Object.assign(asked, { pending: false, problem: undefined }, outcome);
      this.changed(false);
    };
    answerTo(about, name, question, running.signal).then(
      (value) => settle({ answer: { value, about: this.solved?.instance === about.instance ? this.solved : about } }),
      (error) => settle({ problem: asDiskfitError(error) }),
    );
    return asked;
  }

  /** Call after each drawing: a question that it did not ask belongs to a closed panel, and gives up the worker. */
  dropUnasked(): void {
    for (const [name, asked] of this.#asked) if (!this.#askedAgain.has(name)) abandon(asked);
    this.#askedAgain.clear();
  }

  /** One answer, which the next edit supersedes. */
  async request(name: string, fields: unknown): Promise<unknown> {
    if (!this.solved) return undefined;
    const signal = this.#running?.signal.aborted ? undefined : this.#running?.signal;
    try {
      return await answerTo(this.solved, name, JSON.stringify({ [name]: fields }), signal);
    } catch (error) {
      if (!signal?.aborted) throw error;
      return undefined;
    }
  }
}

const solve = (instance: Instance, signal: AbortSignal, progress?: (partial: Result) => void): Promise<Result> =>
  submit({ op: "solve", module: moduleOf(instance), instance: jsonOf(instance) }, signal, progress);

function abandon(asked: Asked): void {
  if (!asked.pending) return;
  asked.running?.abort();
  asked.question = undefined;
}

async function answerTo(about: Solved, name: string, question: string, signal?: AbortSignal): Promise<unknown> {
  const job = {
    op: "ask",
    module: moduleOf(about.instance, name),
    instance: jsonOf(about.instance),
    question,
  } as const;
  return (await submit<Record<string, unknown>>(job, signal))[name];
}
