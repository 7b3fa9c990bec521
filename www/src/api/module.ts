import { fromBase64 } from "./bytes.js";
import { messageOf, refusal } from "./error.js";

/** Compiles the module from the text that the build inlined. Unpacking it takes some tens of milliseconds. */
export async function compileModule(packed: string): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(fromBase64(packed));
  } catch (error) {
    const remedy = "It needs a current browser, and a Content-Security-Policy that allows 'wasm-unsafe-eval'.";
    throw refusal("unavailable", `diskfit cannot load its WebAssembly module. ${remedy} (${messageOf(error)})`);
  }
}
