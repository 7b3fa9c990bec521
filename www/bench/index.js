// npm run bench [-- SECTION…]. Prints Markdown tables. It fails only if two programs that should agree do not.
import { cpus } from "node:os";
import { fail } from "../scripts/shell.js";

const USUAL = ["placement", "btrfs", "files", "scaling", "page", "size", "native"];
/** These rebuild the module several times, so they run only when named. */
const ON_REQUEST = ["builds"];

const chosen = process.argv.slice(2);
const known = [...USUAL, ...ON_REQUEST];
if (chosen.some((name) => !known.includes(name))) fail(`the sections are: ${known.join(", ")}`);

await import("../scripts/build.js");
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen.length > 0 ? chosen : USUAL) {
  console.log(`\n## ${name}\n`);
  await (await import(`./${name}.js`)).measure();
}
