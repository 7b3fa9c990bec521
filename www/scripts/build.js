// npm run build [-- --quick]. A quick build skips optimisation and the package's type declarations.
import { ensurePackages } from "./setup.js";
import { inRoot, runPackage, say } from "./shell.js";

ensurePackages();
const { buildModule, writeTypes } = await import("./module.js");
const { writeBundles } = await import("./bundle.js");

const quick = process.argv.includes("--quick");
const folder = inRoot("www/generated");
const wasm = buildModule({ folder, quick });
await writeTypes(folder);
writeBundles(wasm, !quick);
if (!quick) runPackage("typescript/bin/tsc", "--project", "www/tsconfig.package.json");
say("built www/dist and www/lib");
