// npm test [-- WORD…]. A word that names a stage chooses it. Any other chooses the files or tests with it in their names.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { ensureChromium, ensureLinters, ensurePackages } from "./setup.js";
import { fail, inRoot, run, runPackage, say, tellFailuresPlainly } from "./shell.js";

/** @type {string[]} */
const skipped = [];

/** The quickest come first. Those after `rust` need a build. */
const STAGES = {
  lint() {
    ensureLinters();
    run("cargo", ["fmt", "--all", "--check"]);
    runPackage("@biomejs/biome/bin/biome", "ci", "--error-on-warnings");
    run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--all-features", "--", "--deny", "warnings"]);
  },
  rust: () => run("cargo", ["test", "--locked", "--", ...names]),
  types() {
    build();
    runPackage("typescript/bin/tsc", "--project", "www");
  },
  api: () => runSuite("api"),
  browser: () => runSuite("browser"),
  install: () => runSuite("install"),
  system: () => runSuite("system"),
  doc: () =>
    run("cargo", ["doc", "--locked", "--no-deps"], { env: { ...process.env, RUSTDOCFLAGS: "--deny warnings" } }),
  release: () => runSuite("release"),
};
/** These need other programs or repeat a cold build, so they run only when they are named, as .ci/run does. */
const ON_REQUEST = ["system", "doc", "release"];
/** These need no build. In a run of several stages, they go on beside the others. */
const WITHOUT_BUILD = ["lint", "rust"];
const SELECTIVE = ["rust", "api", "browser", "install", "system"];

const words = process.argv.slice(2);
const names = words.filter((word) => !Object.hasOwn(STAGES, word));
const usual = names.length > 0 ? SELECTIVE : Object.keys(STAGES).filter((stage) => !ON_REQUEST.includes(stage));
const chosen = names.length < words.length ? words : usual;

let isBuilt = false;
function build() {
  if (!isBuilt) run(process.execPath, [inRoot("www/scripts/build.js"), "--quick"]);
  isBuilt = true;
}

/** @param {string} suite */
async function runSuite(suite) {
  build();
  const skipList = inRoot("target/skipped.txt");
  const reporters = [
    ["spec", "stdout"],
    [new URL("skips.js", import.meta.url).href, skipList],
  ].flatMap(([reporter, destination]) => [`--test-reporter=${reporter}`, `--test-reporter-destination=${destination}`]);
  const folder = inRoot("www/tests", suite);
  const all = readdirSync(folder);
  const named = all.filter((file) => names.some((name) => file.includes(name)));
  const isMentioned = (/** @type {string} */ file) =>
    names.length === 0 || names.some((name) => readFileSync(`${folder}/${file}`, "utf8").includes(name));
  const files = (named.length > 0 ? named : all.filter(isMentioned)).map((file) => `${folder}/${file}`);
  if (files.length === 0) return;
  const literally = (/** @type {string} */ name) => name.replace(/[^\w\s]/g, "\\$&");
  const patterns = named.length > 0 ? [] : names.map((name) => `--test-name-pattern=${literally(name)}`);
  const env = suite === "api" ? process.env : { ...process.env, CHROMIUM: await ensureChromium() };
  run(
    process.execPath,
    ["--test", `--test-concurrency=${availableParallelism()}`, ...patterns, ...reporters, ...files],
    { env },
  );
  if (patterns.length === 0) skipped.push(...readFileSync(skipList, "utf8").split("\n").filter(Boolean));
}

/**
 * Runs these stages in another process. Gives a function that waits for it and prints its output.
 * @param {string[]} stages
 */
function startAside(stages) {
  mkdirSync(inRoot("target"), { recursive: true });
  const log = inRoot("target/aside.txt");
  const output = openSync(log, "w");
  say(`checking meanwhile: ${stages.join(", ")}`);
  const child = spawn(process.execPath, [inRoot("www/scripts/test.js"), ...stages], {
    stdio: ["ignore", output, output],
  });
  const ended = once(child, "exit");
  process.on("exit", () => child.kill());
  return async () => {
    const [status] = await ended;
    console.error(readFileSync(log, "utf8"));
    if (status !== 0) fail(`this failed: npm test -- ${stages.join(" ")}`);
  };
}

tellFailuresPlainly();
ensurePackages();
const aside =
  names.length === 0 && chosen.includes("browser") ? WITHOUT_BUILD.filter((stage) => chosen.includes(stage)) : [];
const finishAside = aside.length > 0 ? startAside(aside) : undefined;
for (const [stage, check] of Object.entries(STAGES).filter(
  ([stage]) => chosen.includes(stage) && !aside.includes(stage),
)) {
  say(`checking: ${stage}`);
  const started = performance.now();
  await check();
  say(`${stage} passed in ${Math.round((performance.now() - started) / 1000)} s`);
}
await finishAside?.();
for (const test of skipped) say(`skipped: ${test}`);
if (skipped.length > 0 && process.env.CI === "true")
  fail(`under CI no test may be skipped. Skipped: ${skipped.length}`);
say(`every check that ran passed. Skipped: ${skipped.length}`);
