import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inRoot } from "../scripts/shell.js";

/** The page and its one script, which holds the module, the worker and the styles. At gzip's default level. */
export const firstLoadBytes = () =>
  ["index.html", "diskfit.js"].reduce((sum, name) => sum + gzipSync(readFileSync(inRoot("www/dist", name))).length, 0);

export const measure = () => console.log(`First load: ${firstLoadBytes().toLocaleString("en-US")} bytes, gzipped`);
