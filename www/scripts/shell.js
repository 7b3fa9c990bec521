// Running other programs, and saying what is going on.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A path in the checkout. @param {string[]} parts */
export const inRoot = (...parts) => join(root, ...parts);

/** Progress goes to standard error, because `npm pack` prints its result on standard output. @param {string} text */
export const say = (text) => console.error(`diskfit: ${text}`);

class Failure extends Error {}

/** Ends the script with this message, unless the caller catches it. @param {string} text @returns {never} */
export function fail(text) {
  throw new Failure(text);
}

/** For a script that people run: a failure is told in one line, which a stack would only bury. */
export function tellFailuresPlainly() {
  process.on("uncaughtException", (error) => {
    if (error instanceof Failure) say(error.message);
    else console.error(error);
    process.exit(1);
  });
}

/**
 * Runs a program in the checkout and says whether it succeeded.
 * @param {string} program @param {string[]} args @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function attempt(program, args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32" && program === "npm";
  return spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2], shell, ...options }).status === 0;
}

/** @param {string} program @param {string[]} args @param {import("node:child_process").SpawnSyncOptions} [options] */
export function run(program, args, options) {
  if (!attempt(program, args, options)) fail(`this failed: ${[program, ...args].join(" ")}`);
}

/** Runs a script from an installed package. @param {string} script @param {string[]} args */
export const runPackage = (script, ...args) => run(process.execPath, [inRoot("node_modules", script), ...args]);

/** What a program prints, or nothing if it fails. @param {string} program @param {string[]} args */
export function output(program, args) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  return status === 0 ? stdout.trim() : undefined;
}

/** The first of these programs that is on the PATH. @param {string[]} names */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Installs Debian packages, where that needs no password. @param {string[]} packages */
export function installFromDebian(...packages) {
  if (process.getuid?.() !== 0 || !onPath("apt-get")) return false;
  say(`about to install system packages with apt-get, as root: ${packages.join(", ")}`);
  if (process.stderr.isTTY) {
    say("press Ctrl+C within 5 seconds to stop, and install them yourself");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  attempt("apt-get", ["update", "-qq"], { env });
  return attempt("apt-get", ["install", "-qq", "-y", "--no-install-recommends", ...packages], { env });
}
