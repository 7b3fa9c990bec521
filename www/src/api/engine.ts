// Runs jobs on the module, in whichever thread this is.
import { type Glue, instantiate } from "../../generated/glue.js";
import { instantiate as instantiateSheets } from "../../generated/sheets/glue.js";
import { crash, DiskfitError, isRefusal, refusal } from "./error.js";
import type { Job, Progress, ReadJob } from "./jobs.js";
import { looksLikeLink, unpackLink } from "./link.js";
import { compileModule } from "./module.js";

type Session = InstanceType<Glue["Session"]>;

export class Engine {
  /** After a trap the module's memory cannot be trusted, so the next job starts a fresh instance of it. */
  #glue?: Promise<Glue>;
  #session?: Session;

  constructor(readonly module: WebAssembly.Module) {}

  async perform(job: Job, progress?: Progress): Promise<unknown> {
    this.#glue ??= instantiate(this.module);
    const starting = this.#glue;
    try {
      return await this.#run(await starting, job, progress);
    } catch (thrown) {
      if (isRefusal(thrown)) throw new DiskfitError(thrown);
      if (this.#glue === starting) this.#discard();
      throw crash(thrown);
    }
  }

  #discard(): void {
    this.#glue = undefined;
    try {
      // Otherwise the garbage collector would free it later, where nothing catches a second trap.
      this.#close();
    } catch {
      // It was in use when the module trapped.
    }
  }

  #close(): void {
    const session = this.#session;
    this.#session = undefined;
    session?.free();
  }

  #open(glue: Glue, instance: string | undefined): Session {
    if (instance !== undefined) {
      this.#close();
      this.#session = sessionOn(glue, instance);
    }
    if (!this.#session) throw new Error("no instance is open");
    return this.#session;
  }

  async #run(glue: Glue, job: Job, progress?: Progress): Promise<unknown> {
    switch (job.op) {
      case "solve":
        return this.#open(glue, job.instance).solve(progress);
      case "ask":
        return this.#open(glue, job.instance).ask(job.question);
      case "check":
        return check(glue, job.instance);
      case "unlink":
        glue.checkLength(job.link.length);
        return check(glue, await unpackLink(job.link, glue.checkLength));
      case "weigh":
        return glue.checkLength(job.bytes);
      case "fill":
        glue.checkLength(job.text.length);
        return { json: glue.fill(new TextEncoder().encode(job.text), JSON.stringify(job.target)) };
      case "read":
      case "refused_table":
        return read(glue, job);
    }
  }
}

function sessionOn(glue: Glue, instance: string): Session {
  glue.checkLength(instance.length);
  return new glue.Session(new TextEncoder().encode(instance));
}

function check(glue: Glue, json: string): { json: string } {
  sessionOn(glue, json).free();
  return { json };
}

async function read(glue: Glue, { op, input, name, into, choice, table, sheets }: ReadJob): Promise<unknown> {
  glue.checkLength(input instanceof Blob ? input.size : input.length);
  const given = input instanceof Blob ? new Uint8Array(await input.arrayBuffer()) : input;
  const start = typeof given === "string" ? given.slice(0, 2048) : new TextDecoder().decode(given.subarray(0, 2048));
  const whole = () => (typeof given === "string" ? given : new TextDecoder().decode(given));
  const content = looksLikeLink(start) ? await unpackLink(whole(), glue.checkLength) : given;
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const limit = glue.unpackingLimit(bytes, Boolean(table?.encoding));
  const unpacked = limit === undefined ? undefined : await unpack(sheets, bytes, table?.encoding ?? undefined, limit);
  const options = JSON.stringify({ name, into, choice, table });
  return op === "read" ? glue.read(bytes, unpacked, options) : { json: glue.refusedTable(bytes, unpacked, options) };
}

let sheetsModule: WebAssembly.Module | undefined;

/** Each file gets a fresh instance of the module for sheets, which gives its memory back and forgets any trap. */
async function unpack(packed: string | undefined, bytes: Uint8Array, encoding: string | undefined, limit: number) {
  if (!sheetsModule && packed === undefined) throw refusal(NEEDS_SHEETS, "This file needs the module for sheets.");
  if (packed) sheetsModule ??= await compileModule({ packed });
  if (!sheetsModule) return undefined;
  const sheets = await instantiateSheets(sheetsModule);
  try {
    return sheets.unpack(bytes, encoding, limit);
  } catch {
    throw refusal("unreadable", "This workbook is damaged, or too large for the memory. Save the sheet as CSV.");
  }
}

const NEEDS_SHEETS = "needs_sheets";

/** Runs a job, and brings it the module for sheets only if its input turns out to need that. */
export async function withSheets<T>(
  run: (job: ReadJob) => Promise<T>,
  job: ReadJob,
  load: () => string | Promise<string>,
): Promise<T> {
  try {
    return await run(job);
  } catch (error) {
    if (!isRefusal(error) || error.code !== NEEDS_SHEETS) throw error;
    return run({ ...job, sheets: await load() });
  }
}
