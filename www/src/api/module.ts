// From a file beside the page, or from text inside the script, to a compiled module.
import { collect, fromBase64, through } from "./bytes.js";
import { messageOf, refusal } from "./error.js";

/** `packed` is the module, gzipped and in base64. */
export type ModuleSource = { url: string } | { packed: string };

async function compileStreaming(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status} for ${url}`);
  // Browsers stream only this type, and many static hosts send another.
  const headers = { "content-type": "application/wasm" };
  const isTyped = response.headers.get("content-type") === headers["content-type"];
  return WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers }));
}

export async function compileModule(source: ModuleSource): Promise<WebAssembly.Module> {
  try {
    if ("url" in source) return await compileStreaming(source.url);
    return await WebAssembly.compile(
      await collect(through(fromBase64(source.packed), new DecompressionStream("gzip"))),
    );
  } catch (error) {
    const remedy = "Load the page again. A Content-Security-Policy must allow 'wasm-unsafe-eval'.";
    throw refusal("unavailable", `diskfit cannot load its WebAssembly module. ${remedy} (${messageOf(error)})`);
  }
}
