// Python packages for the tests and the benchmark, each in a virtual environment under target/.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, inRoot, say } from "./shell.js";

/** A Python that has this pinned package, or nothing if it cannot be had. @param {string} requirement */
export function pythonWith(requirement) {
  const folder = inRoot("target/python", requirement.replace("==", "-"));
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const finished = join(folder, "installed");
  if (!existsSync(finished)) {
    say(`installing ${requirement} with pip`);
    const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", requirement];
    if (!attempt("python3", ["-m", "venv", folder]) || !attempt(python, install)) return undefined;
    writeFileSync(finished, "");
  }
  return python;
}
