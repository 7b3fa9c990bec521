import { collect, fromBase64, through } from "./bytes.js";
import { messageOf, refusal } from "./error.js";

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(
      await collect(through(fromBase64(DISKFIT_MODULE), new DecompressionStream("gzip"))),
    );
  } catch (error) {
    const remedy = "It needs a current browser, and a Content-Security-Policy that allows 'wasm-unsafe-eval'.";
    throw refusal("unavailable", `diskfit cannot load its WebAssembly module. ${remedy} (${messageOf(error)})`);
  }
}

/** The module, compiled once however many workers run it. */
export function compiledModule(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}
