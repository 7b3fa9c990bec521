// The parts that the page loads when it needs them: each tab's views, the dialogs, and each module.
//
// A part is a plain script that puts itself on a shelf, because an embed may load a script from another origin where it
// may neither fetch nor import. A self-contained bundle starts with its parts on the shelf.
import { shared } from "diskfit:shared";
import { type DiskfitError, messageOf, refusal } from "./error.js";
import { compilePacked, type ModuleName, supplyOf } from "./modules.js";
import { runScript } from "./script.js";
import { isSitePage, siteFile } from "./site.js";

/** A part, if it has arrived. scripts/parts.js writes them. */
export const partOnShelf = (name: string): unknown => Reflect.get(globalThis, Symbol.for(DISKFIT_SHELF))?.[name];

const notFetched = (file: string, cause: string): DiskfitError =>
  refusal("unavailable", `diskfit could not fetch ${file} (${cause}). Check the connection. Your input is kept.`);

const arriving = new Map<string, Promise<void>>();

/** Rejects with the code `unavailable`. A later call tries again. */
export async function loadPart(name: string): Promise<unknown> {
  if (partOnShelf(name) === undefined) {
    const file = DISKFIT_FILES[`${name}.js`] ?? name;
    const url = siteFile(file);
    if (!url) throw notFetched(file, "its folder is not known");
    const arrival = arriving.get(name) ?? runScript(url).finally(() => arriving.delete(name));
    arriving.set(name, arrival);
    await arrival.catch((error) => Promise.reject(notFetched(file, messageOf(error))));
    if (partOnShelf(name) === undefined) throw notFetched(file, "another file came");
  }
  return partOnShelf(name);
}

/** A part that is a script, as scripts/parts.js wraps it. */
type Script = (require: (name: string) => unknown) => unknown;

const running = new Map<string, unknown>();

/** What a script that has been loaded exports. It runs only once. */
export function runPart(part: string): unknown {
  if (!running.has(part))
    running.set(
      part,
      (partOnShelf(part) as Script)((name) => shared[name]?.()),
    );
  return running.get(part);
}

/** A browser compiles a module as it arrives, and keeps the compiled code for the next visit. */
async function compileFetched(name: ModuleName): Promise<WebAssembly.Module> {
  const file = DISKFIT_FILES[`${name}.wasm`] ?? name;
  const response = await fetch(siteFile(file) ?? file).catch((error) => {
    throw notFetched(file, messageOf(error));
  });
  if (!response.ok) throw notFetched(file, `status ${response.status}`);
  // Browsers stream only this type, and many static hosts send another.
  const headers = { "content-type": "application/wasm" };
  const isTyped = response.headers.get("content-type") === headers["content-type"];
  return WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers })).catch((error) => {
    // A connection that drops half way is a TypeError. A policy that forbids compiling is a CompileError.
    throw error instanceof TypeError ? notFetched(file, messageOf(error)) : error;
  });
}

export const supply = supplyOf(async (name) =>
  isSitePage ? compileFetched(name) : compilePacked(String(await loadPart(`${name}-module`))),
);
