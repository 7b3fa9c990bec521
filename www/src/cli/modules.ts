// The command's modules. It reads those of the site, which is quicker than unpacking its own.
import { readFileSync } from "node:fs";
import type { Supply } from "../api/modules.js";

export const compile: Supply = async (name) =>
  new WebAssembly.Module(readFileSync(new URL(`../dist/${DISKFIT_FILES[name]}`, import.meta.url)));
