// The weight of each way to load diskfit, at gzip's default level.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inRoot } from "../scripts/shell.js";
import { printTable } from "./support.js";

/** @param {string} model @param {string} tab */
const firstResult = (model, tab = model) =>
  new RegExp(`^(index\\.html|(page|${tab}-views)-\\w+\\.js|${model}-\\w+\\.wasm)$`);

const LOADS = {
  "The front page, or a link to an empty pool": firstResult("capacity", "btrfs"),
  "A link to a pool with data or changes": firstResult("btrfs"),
  "A link to a placement": firstResult("placement"),
  "A link to replicas": firstResult("replicas", "placement"),
  "A link to files": firstResult("files"),
  "A link to partitions": firstResult("partitions"),
  "The readers, when the page is idle": /^read-\w+\.wasm$/,
  "An empty pool embedded with `embed.js`": /^(embed(-\w+)?|(btrfs-views|capacity-module)-\w+)\.js$/,
  "The self-contained `diskfit.js`": /^diskfit\.js$/,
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
