import { readdirSync, readFileSync } from "node:fs";
import { inRoot } from "../../scripts/shell.js";

export const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(inRoot("docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(inRoot(page), "utf8");

/** The fenced blocks of one language. */
export const examplesIn = (page, language) =>
  [...textOf(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
