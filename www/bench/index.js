// npm run bench [-- SECTION…]. Prints Markdown tables. It fails only if two programs that should agree do not.
import { cpus } from "node:os";
import { fail } from "../scripts/shell.js";

const SECTIONS = [
  "peers",
  "fleets",
  "replicas",
  "btrfs",
  "plans",
  "files",
  "scaling",
  "limits",
  "interfaces",
  "page",
  "drag",
  "loading",
  "size",
  "native",
];

const chosen = process.argv.slice(2);
if (chosen.some((name) => !SECTIONS.includes(name))) fail(`the sections are: ${SECTIONS.join(", ")}`);

await import("../scripts/build.js");
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen.length > 0 ? chosen : SECTIONS) {
  console.log(`\n## ${name}\n`);
  await (await import(`./${name}.js`)).measure();
}
