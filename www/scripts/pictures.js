// npm run pictures: redraws each picture in docs/ from the figure above it, for those who read the pages as source.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { FIGURE } from "./manual.js";
import { inRoot, say } from "./shell.js";

mkdirSync(inRoot("docs/pictures"), { recursive: true });
for (const name of readdirSync(inRoot("docs")).filter((name) => name.endsWith(".md"))) {
  for (const [, , input, path] of readFileSync(inRoot("docs", name), "utf8").matchAll(FIGURE)) {
    const command = [inRoot("www/lib/cli.js"), "-", "--svg"];
    if (path) writeFileSync(inRoot("docs", path), execFileSync(process.execPath, command, { input, stdio: "pipe" }));
  }
}
say("redrew the pictures in docs");
