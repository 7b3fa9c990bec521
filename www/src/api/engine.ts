// Runs jobs on the modules, in whichever thread this is.
import { type Glues, instantiate } from "../../generated/modules.js";
import { textOf, utf8 } from "./bytes.js";
import { crash, DiskfitError, isRefusal, refusal } from "./error.js";
import type { Job, Progress, ReadJob } from "./jobs.js";
import { valueIn } from "./json.js";
import { looksLikeLink, queryIn, unpackLink } from "./link.js";
import { type ModuleName, moduleOf, type Supply } from "./modules.js";

type Opened = ReturnType<Glues["btrfs"]["open"]>;

/** Far below the limit on input. Up to this many bytes a link needs no module to check its length. */
const SURELY_SHORT = 1 << 20;

export class Engine {
  /** After a trap a module's memory cannot be trusted, so the next job starts fresh instances. */
  #glues = new Map<ModuleName, Promise<unknown>>();
  #opened?: Opened;

  constructor(readonly supply: Supply) {}

  async perform(job: Job, progress?: Progress): Promise<unknown> {
    const glues = this.#glues;
    try {
      return await this.#run(job, progress);
    } catch (thrown) {
      if (isRefusal(thrown)) throw new DiskfitError(thrown);
      if (this.#glues === glues) this.#discard();
      throw crash(thrown);
    }
  }

  async #glue<N extends ModuleName>(name: N): Promise<Glues[N]> {
    const module = this.#glues.has(name) ? undefined : await this.supply(name);
    if (module && !this.#glues.has(name)) this.#glues.set(name, instantiate[name](module));
    return this.#glues.get(name) as Promise<Glues[N]>;
  }

  #discard(): void {
    this.#glues = new Map();
    try {
      // Otherwise the garbage collector would free it later, where nothing catches a second trap.
      this.#close();
    } catch {
      // It was in use when the module trapped.
    }
  }

  #close(): void {
    const opened = this.#opened;
    this.#opened = undefined;
    opened?.free();
  }

  async #run(job: Job, progress?: Progress): Promise<unknown> {
    switch (job.op) {
      case "solve":
      case "ask": {
        // Nothing is awaited after this, so calls that overlap cannot take each other's instance.
        const glue = await this.#glue(job.module);
        if (job.instance !== undefined) {
          this.#close();
          glue.checkLength(job.instance.length);
          this.#opened = glue.open(utf8(job.instance));
        }
        if (!this.#opened) throw new Error("no instance is open");
        return job.op === "solve" ? this.#opened.solve(progress) : this.#opened.ask(job.question);
      }
      case "check":
        return this.#check(utf8(job.instance));
      case "open_link":
        if (queryIn(job.link) !== undefined) return this.#read({ op: "read", input: job.link });
        return this.#check(await this.#unpackLink(job.link));
      case "check_length":
        return (await this.#glue("read")).checkLength(job.bytes);
      case "fill": {
        const glue = await this.#glue("read");
        glue.checkLength(job.text.length);
        return { json: glue.fill(utf8(job.text), JSON.stringify(job.target)) };
      }
      case "read":
        return this.#read(job);
    }
  }

  /** The instance in today's form, which differs only if an earlier release saved it. */
  async #check(saved: Uint8Array): Promise<{ json: string }> {
    const preview = await this.#preview(saved);
    const json = preview?.migrated ?? textOf(saved);
    const glue = await this.#glue(moduleOf(preview ?? valueIn(json)));
    const opened = glue.open(preview?.migrated ? utf8(json) : saved);
    const migrated = opened.migrated();
    opened.free();
    return { json: migrated ?? json };
  }

  /** Holds a long instance to the limits. A short link can inflate to more than JavaScript has the memory to parse. */
  async #preview(saved: Uint8Array): Promise<{ kind: string; migrated: string | null } | undefined> {
    if (saved.length <= SURELY_SHORT) return undefined;
    const reader = await this.#glue("read");
    reader.checkLength(saved.length);
    return reader.preview(saved);
  }

  #unpackLink(link: string): Promise<Uint8Array> {
    return unpackLink(link, async (bytes) => {
      if (bytes > SURELY_SHORT) (await this.#glue("read")).checkLength(bytes);
    });
  }

  /** What a link holds, or the bytes themselves if they are no link. */
  async #content(given: Uint8Array): Promise<Uint8Array> {
    if (!looksLikeLink(textOf(given.subarray(0, 2048)))) return given;
    const query = queryIn(textOf(given));
    if (query !== undefined) return utf8(query);
    const saved = await this.#unpackLink(textOf(given));
    await this.#preview(saved);
    return saved;
  }

  async #read({ input, name, into, tab, choice, table }: ReadJob): Promise<unknown> {
    const glue = await this.#glue("read");
    glue.checkLength(input instanceof Blob ? input.size : input.length);
    const given = input instanceof Blob ? new Uint8Array(await input.arrayBuffer()) : input;
    const bytes = await this.#content(typeof given === "string" ? utf8(given) : given);
    const options = JSON.stringify({ name, into, tab, choice, table });
    const limit = glue.unpackingLimit(bytes);
    if (limit === undefined) return glue.read(bytes, undefined, options);
    const unpacked = await unpackFile(await this.supply("sheets"), bytes, table?.encoding ?? undefined, limit);
    return glue.read(bytes, unpacked, options);
  }
}

/** Each file gets a fresh instance of the module for sheets, which gives its memory back and forgets any trap. */
async function unpackFile(module: WebAssembly.Module, bytes: Uint8Array, encoding: string | undefined, limit: number) {
  const sheets = await instantiate.sheets(module);
  try {
    return sheets.unpack(bytes, encoding, limit);
  } catch {
    throw refusal("unreadable", "This workbook is damaged, or too large for the memory. Save the sheet as CSV.");
  }
}
