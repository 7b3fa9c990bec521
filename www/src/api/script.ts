/** Runs a plain script, which needs no CORS header on another origin. */
export async function runScript(url: string): Promise<void> {
  const script = document.createElement("script");
  try {
    script.src = url;
  } catch {
    // A Trusted Types policy forbids setting a script's address, but allows an import.
    return import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  }
  await new Promise((onload, fail) => {
    document.head.append(Object.assign(script, { onload, onerror: () => fail(new Error("no script came")) }));
  }).finally(() => script.remove());
}
