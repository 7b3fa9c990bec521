import { readFileSync } from "node:fs";
import { inRoot } from "../../scripts/shell.js";

export const recordedPath = (path) => inRoot("www/tests/recorded", path);

export const recordedText = (path) => readFileSync(recordedPath(path), "utf8");

/** The rows of a JSON Lines file. */
export const recordedRows = (path) =>
  recordedText(path)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
