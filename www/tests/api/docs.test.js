// The manual's examples. Its Rust runs as doc tests, and its HTML in browser/embed.test.js.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { inRoot, root } from "../../scripts/shell.js";
import { examplesIn, PAGES, textOf } from "../support/docs.js";

const options = { cwd: root, encoding: "utf8", stdio: "pipe" };

const RUNNERS = {
  js(example) {
    const expected = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`).join("");
    assert.equal(execFileSync(process.execPath, ["--input-type=module", "--eval", example], options), expected);
  },
  console(example) {
    const [command, ...expected] = example.slice(2).split("\n");
    const output = execFileSync("sh", ["-c", command.replace("diskfit", "node www/lib/cli.js")], options);
    assert.equal(output.replaceAll("\u00a0", " "), expected.join("\n"));
  },
};

for (const [language, run] of Object.entries(RUNNERS)) {
  test(`every ${language} example does what it says`, async () => {
    const examples = PAGES.flatMap((page) => examplesIn(page, language));
    assert(examples.length > 0);
    for (const example of examples) await run(example);
  });
}

test("every figure can be solved, and gives the answer that it states", () => {
  const report = execFileSync(process.execPath, ["www/lib/cli.js", "--check", ...PAGES], options);
  assert.match(report, /^Checked [1-9]/);
});

test("every link between pages leads to a file", () => {
  for (const page of PAGES) {
    for (const [, path] of textOf(page).matchAll(/\]\((?!https?:)([^)#]+)/g)) {
      assert(existsSync(inRoot(join(dirname(page), path))), `${page}: ${path}`);
    }
  }
});
