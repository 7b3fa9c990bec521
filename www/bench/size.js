// The weight of each way to load diskfit, at gzip's default level.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inRoot } from "../scripts/shell.js";
import { printTable } from "./support.js";

const LOADS = {
  "The site's first load": /^(index\.html|page-\w+\.js|diskfit-\w+\.wasm)$/,
  "An embed, `diskfit.js`": /^diskfit\.js$/,
  "The single file, `diskfit.html`": /^diskfit\.html$/,
};

export function measure() {
  const rows = Object.entries(LOADS).map(([title, pattern]) => {
    const names = readdirSync(inRoot("www/dist")).filter((name) => pattern.test(name));
    const files = names.map((name) => readFileSync(inRoot("www/dist", name)));
    const kilobytes = (/** @type {Uint8Array[]} */ files) => files.reduce((sum, file) => sum + file.length, 0) / 1000;
    return [title, kilobytes(files), kilobytes(files.map((file) => gzipSync(file)))];
  });
  printTable(["Load", "kB", "Gzipped kB"], rows);
}
