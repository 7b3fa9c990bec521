// embed.js. Its name never changes, so a cached copy may name files that a later build has removed. It therefore asks
// for itself again under an address that no cache holds, and that copy loads the element of the present build.
import { runScript } from "./api/script.js";
import { siteFile } from "./api/site.js";

const HAS_ASKED = Symbol.for("diskfit has asked for embed.js");

const run = (name: string): Promise<void> => runScript(siteFile(name) ?? name);
const loadElement = (): Promise<void> => run(DISKFIT_FILES["embed.js"] ?? "");

if (Reflect.has(globalThis, HAS_ASKED)) loadElement();
else {
  Reflect.set(globalThis, HAS_ASKED, true);
  // Without a network, this copy's own files may still be in the cache.
  run(`embed.js?${Date.now()}`).catch(loadElement);
}
