// npm run build [-- --quick]. A quick build skips optimisation and the package's type declarations.
import { ensurePackages } from "./setup.js";
import { inRoot, runPackage, say } from "./shell.js";

ensurePackages();
const { buildModule, writeTypes } = await import("./module.js");
const { writeBundles } = await import("./bundle.js");
const { writeManual } = await import("./manual.js");

const quick = process.argv.includes("--quick");
const folder = inRoot("www/generated");
const wasm = buildModule({ folder, quick });
const sheets = buildModule({ crate: "diskfit-sheets", folder: inRoot("www/generated/sheets"), quick });
await writeTypes(folder);
writeBundles({ wasm, sheets }, !quick);
writeManual();
if (!quick) runPackage("typescript/bin/tsc", "--project", "www/tsconfig.package.json");
say("built www/dist and www/lib");
