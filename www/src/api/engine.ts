// Runs jobs on the module, in whichever thread this is. Instances, questions and outcomes are JSON text.
import * as glue from "../../generated/glue.js";
import { crash, DiskfitError } from "./error.js";
import { looksLikeLink, unpackLink } from "./link.js";

export interface ReadJob {
  op: "read";
  input: string | Uint8Array | Blob;
  name?: string;
  into?: string;
  choice?: number;
}

/**
 * `solve` and `ask` concern the last instance given, if they bring none. `check` and `unlink` give an instance that is
 * well formed. `weigh` refuses a length past the limit.
 */
export type Job =
  | { op: "solve"; instance?: string }
  | { op: "ask"; instance?: string; question: string }
  | { op: "check"; instance: string }
  | { op: "unlink"; link: string }
  | { op: "weigh"; bytes: number }
  | ReadJob;

export type Progress = (solution: string) => void;

let session: glue.Session | undefined;

export async function startEngine(module: WebAssembly.Module): Promise<void> {
  await glue.default({ module_or_path: module });
}

/** Rust throws a refusal as JSON. Anything else is a trap, after which the module's memory cannot be trusted. */
function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (typeof thrown === "string") throw new DiskfitError(JSON.parse(thrown));
    session = undefined;
    glue.__wbg_reset_state();
    throw crash(thrown);
  }
}

const checkLength = (bytes: number): void => guarded(() => glue.checkLength(bytes));

function sessionOn(instance: string): glue.Session {
  checkLength(instance.length);
  return guarded(() => new glue.Session(new TextEncoder().encode(instance)));
}

function check(instance: string): string {
  sessionOn(instance).free();
  return instance;
}

function open(instance: string | undefined): glue.Session {
  if (instance !== undefined) {
    session?.free();
    session = undefined;
    session = sessionOn(instance);
  }
  if (!session) throw crash("no instance is open");
  return session;
}

async function read({ input, name, into, choice }: ReadJob): Promise<string> {
  checkLength(input instanceof Blob ? input.size : input.length);
  const given = input instanceof Blob ? new Uint8Array(await input.arrayBuffer()) : input;
  const start = typeof given === "string" ? given.slice(0, 2048) : new TextDecoder().decode(given.subarray(0, 2048));
  const whole = () => (typeof given === "string" ? given : new TextDecoder().decode(given));
  const content = looksLikeLink(start) ? await unpackLink(whole(), checkLength) : given;
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return guarded(() => glue.read(bytes, JSON.stringify({ name, into, choice })));
}

export async function perform(job: Job, progress?: Progress): Promise<string> {
  switch (job.op) {
    case "solve":
    case "ask": {
      const opened = open(job.instance);
      return guarded(() => (job.op === "ask" ? opened.ask(job.question) : opened.solve(progress)));
    }
    case "check":
      return check(job.instance);
    case "unlink":
      checkLength(job.link.length);
      return check(await unpackLink(job.link, checkLength));
    case "weigh":
      checkLength(job.bytes);
      return "null";
    case "read":
      return read(job);
  }
}
