// npm test: set up, build, and run every check.
import { readdirSync } from "node:fs";
import { ensureChromium, ensureLinters } from "./setup.js";
import { inRoot, run, runPackage, say } from "./shell.js";

await import("./build.js");
ensureLinters();
const env = { ...process.env, CHROMIUM: await ensureChromium() };

say("linting");
run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--all-features", "--", "--deny", "warnings"]);
runPackage("@biomejs/biome/bin/biome", "ci", "--error-on-warnings");
say("checking types");
runPackage("typescript/bin/tsc", "--project", "www");
say("testing the crate");
run("cargo", ["test", "--locked"]);

for (const suite of ["api", "browser", "install"]) {
  say(`running the ${suite} tests`);
  const folder = inRoot("www/tests", suite);
  const files = readdirSync(folder).map((name) => `${folder}/${name}`);
  run(process.execPath, ["--test", "--test-reporter=spec", ...files], { env });
}
say("every check passed");
