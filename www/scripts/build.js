// npm run build [-- --quick]. A quick build has large, slow modules, and is the one that `npm test` uses.
import { rmSync } from "node:fs";
import { ensurePackages } from "./setup.js";
import { inRoot, runPackage, say, tellFailuresPlainly } from "./shell.js";

tellFailuresPlainly();
ensurePackages();
const { pack, writeLibrary, writeSite } = await import("./bundle.js");
const { licenses } = await import("./licenses.js");
const { writeManual } = await import("./manual.js");
const { buildModules } = await import("./modules.js");
const { writeTypes } = await import("./types.js");

const quick = process.argv.includes("--quick");
const materials = { modules: pack(buildModules({ quick }), !quick), licenses: licenses(), minify: !quick };
for (const folder of ["www/dist", "www/lib"]) rmSync(inRoot(folder), { recursive: true, force: true });
await writeSite(materials);
await writeLibrary(materials);
writeManual();
say("writing the types");
await writeTypes();
runPackage("typescript/bin/tsc", "--project", "www/tsconfig.package.json");
say("built www/dist and www/lib");
