// npm test: set up, build, and run every check.
import { readdirSync, readFileSync } from "node:fs";
import { ensureChromium, ensureLinters } from "./setup.js";
import { fail, inRoot, run, runPackage, say } from "./shell.js";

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

const skipList = inRoot("target/skipped.txt");
const reporters = [
  ["spec", "stdout"],
  [new URL("skips.js", import.meta.url).href, skipList],
].flatMap(([reporter, destination]) => [`--test-reporter=${reporter}`, `--test-reporter-destination=${destination}`]);

const skipped = ["api", "browser", "install"].flatMap((suite) => {
  say(`running the ${suite} tests`);
  const folder = inRoot("www/tests", suite);
  const files = readdirSync(folder).map((name) => `${folder}/${name}`);
  run(process.execPath, ["--test", ...reporters, ...files], { env });
  return readFileSync(skipList, "utf8").split("\n").filter(Boolean);
});
for (const test of skipped) say(`skipped: ${test}`);
if (skipped.length > 0 && process.env.CI === "true")
  fail(`under CI no test may be skipped. Skipped: ${skipped.length}`);
say(`every check that ran passed. Skipped: ${skipped.length}`);
