// npm start: set up, make a quick build of the site, serve it, and build it again after each edit. PORT chooses the port.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { watch } from "node:fs";
import { serve } from "./serve.js";
import { ensurePackages } from "./setup.js";
import { inRoot, root, say, tellFailuresPlainly } from "./shell.js";

tellFailuresPlainly();
ensurePackages();
const { pack, writeLibrary, writeSite } = await import("./bundle.js");
const { licenses } = await import("./licenses.js");
const { writeManual } = await import("./manual.js");
const { buildModules } = await import("./modules.js");

/** The server answers this request after the next build. The page keeps its work over a reload. */
const RELOAD = '<script>fetch("next-build").then(() => location.reload(), () => {})</script>';
/** Milliseconds to wait for the other files of one save. */
const PAUSE = 80;

const compile = () => pack(buildModules({ quick: true }), false);
const materials = { modules: compile(), licenses: licenses(), minify: false };
await writeSite(materials, RELOAD);
// The command draws the manual's figures.
await writeLibrary(materials);
writeManual();

const builds = new EventEmitter().setMaxListeners(0);
const options = { routes: { "/next-build": () => once(builds, "built") } };
const site = inRoot("www/dist");
const port = Number(process.env.PORT ?? 8173);
const { url } = await serve(site, { ...options, port }).catch(() => serve(site, options));
console.log(`diskfit is at ${url} (Ctrl+C stops it)`);

// Only an editor needs the types, so the page does not wait for them.
const types = `(await import(${JSON.stringify(new URL("types.js", import.meta.url))})).writeTypes()`;
spawn(process.execPath, ["--input-type=module", "--eval", types], { cwd: root, stdio: "inherit" });

/** @type {Set<string>} */
const changed = new Set();
let building = Promise.resolve();

async function rebuild() {
  if (changed.size === 0) return;
  const [started, folders] = [performance.now(), new Set(changed)];
  changed.clear();
  try {
    if (folders.has("crate")) materials.modules = compile();
    await writeSite(materials, RELOAD);
    if (folders.has("crate")) await writeLibrary(materials);
    if (folders.has("docs")) writeManual();
    builds.emit("built");
    say(`built again in ${((performance.now() - started) / 1000).toFixed(1)} s`);
  } catch {
    // The compiler has said why.
    say("the build failed, so the page stays as it was");
  }
}

for (const folder of ["crate", "www/src", "docs"]) {
  watch(inRoot(folder), { recursive: true }, (_, file) => {
    if (!/\.(rs|toml|sh|ts|css|md)$/.test(file ?? "")) return;
    changed.add(folder);
    setTimeout(() => {
      building = building.then(rebuild);
    }, PAUSE);
  }).on("error", (error) => say(`an edit in ${folder} may be missed: ${error.message}`));
}
