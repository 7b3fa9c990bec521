// Pictures without a browser, and the figures of Markdown pages.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fromLink, read, solve, toSvg } from "diskfit";
import MarkdownIt from "markdown-it";
import { inRoot } from "../../scripts/shell.js";
import { examples, pageOf, TEN } from "../support/figures.js";
import { temporaryFolder } from "../support/folders.js";

const wordsOf = (svg) => svg.replace(/<style>.*?<\/style>|<[^>]*>/g, " ").replace(/\s+/g, " ");

function inFolder(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const diskfit = (...words) =>
    spawnSync(process.execPath, [inRoot("www/lib/cli.js"), ...words], { cwd: folder, encoding: "utf8" });
  return { folder, diskfit, textOf: (name) => readFileSync(join(folder, name), "utf8") };
}

test("every example is drawn with its headline, and with colors that any converter can read", async () => {
  for (const instance of await examples()) {
    const svg = await toSvg(instance);
    assert(wordsOf(svg).includes((await solve(instance)).headline.figure.replace(/\s+/g, " ")), svg.slice(0, 200));
    assert.match(svg, /data-picture/);
    assert.doesNotMatch(svg, /var\(|color-mix|<!--|NaN|undefined|\[object/);
  }
});

test("a picture has its warnings, its plan, the theme and the width that were asked for", async () => {
  const pool = await read(readFileSync(inRoot("www/tests/recorded/btrfs/gathered-degraded.txt")));
  const { findings, plan } = await solve(pool);
  const planned = wordsOf(await toSvg({ ...pool, view: { panel: "plan" } }));
  const warnings = findings.filter(({ severity }) => severity === "warning").map(({ message }) => message);
  for (const text of [...warnings, plan.summary, plan.steps[0].why])
    assert(planned.includes(text.replace(/\s+/g, " ")), text);
  const [light, dark, auto] = await Promise.all(
    ["light", "dark", "auto"].map((theme) => toSvg(pool, { theme, width: 400 })),
  );
  assert.deepEqual(
    [light, dark, auto].map((svg) => [svg.includes("#ffffff"), svg.includes("#14171d")]),
    [
      [true, false],
      [false, true],
      [true, true],
    ],
  );
  assert.match(light, /^<svg [^>]*width="400"/);
  await assert.rejects(toSvg(pool, { width: 10 }), { path: "width" });
  await assert.rejects(toSvg(pool, { theme: "blue" }), { path: "theme" });
  await assert.rejects(toSvg({ ...pool, dat: 1 }), { path: "dat" });
});

test("a link can be written by hand", async () => {
  const pool = await read("8TB + 2x2TB raid1");
  assert.deepEqual(await fromLink("#q=8TB+2x2TB+raid1"), pool);
  assert.deepEqual(await read("https://example.org/diskfit/#q=8TB%20%2B%202x2TB+raid1\n"), pool);
  await assert.rejects(fromLink("#q="), { message: /empty/ });
});

test("--check names every wrong figure by its file and line", () => {
  const blocks = [
    ['expect="3.99 TB"', "8TB + 2x2TB raid1"],
    ['expect="99 TB"', "8TB + 2x2TB raid1"],
    ["", '{ "version": 1, "kind": "stripes",\n"contaners": [3], "width": 2 }'],
    ["captoin=x", "8TB + 2x2TB raid1"],
    ["panel=plna", "8TB + 2x2TB raid1"],
    ["mode=panel", "8TB + 2x2TB raid1"],
  ];
  const { diskfit } = inFolder({ "good.md": pageOf(TEN), "bad.md": pageOf(blocks) });
  assert.equal(diskfit("--check", "good.md").stdout, "Checked 10 figures in 1 page.\n");
  const { status, stderr } = diskfit("--check", "good.md", "bad.md");
  assert.equal(status, 2);
  for (const fault of [
    /^bad\.md:11: .*“99 TB”.*3\.99/m,
    /^bad\.md:1[79]: .*contaners/m,
    /^bad\.md:24: “captoin=x”/m,
    /^bad\.md:30: .*plan/m,
    /^bad\.md:36: Name a panel/m,
  ])
    assert.match(stderr, fault);
  assert.equal(diskfit("bad.md").status, 2);
});

test("--render replaces only the figures, wherever they stand and however the page was saved", async () => {
  const block = '```diskfit caption="<b> {{ x }} *y*"\n8TB + 2x2TB raid1\n```';
  const quotedAsCode = `\`\`\`\`markdown\n${block}\n\`\`\`\`\n`;
  const page = `${block}\n*After.*\n\n- ${block.replaceAll("\n", "\n  ")}\n- *Next.*\n\n${block.replace(/^/gm, "> ")}\n> *Said.*\n\n${quotedAsCode}`;
  const { folder, diskfit, textOf } = inFolder({
    "in/a.md": page,
    "in/deep/b.md": `\ufeff${page.replaceAll("\n", "\r\n")}`,
  });
  assert.equal(
    diskfit("--render", "in/a.md", "in/deep/b.md", "--out", "out", "--link", "https://example.org/").status,
    0,
  );
  for (const name of ["out/a.md", "out/deep/b.md"]) {
    const html = new MarkdownIt({ html: true }).render(textOf(name));
    assert.deepEqual([html.match(/<disk-fit /g).length, html.match(/<em>/g).length], [3, 3]);
    assert.match(html, /<li>\s*<figure.*<blockquote>\s*<figure.*```diskfit/s);
    assert.doesNotMatch(html, /<figcaption><b>|<figcaption>[^<]*[{*]/);
    assert(existsSync(join(folder, dirname(name), /src="(.*?)"/.exec(html)[1])));
    assert.equal((await fromLink(/href="(.*?)"/.exec(html)[1])).devices.length, 3);
  }
  assert.equal(diskfit("--render", "in/a.md", "--out", "in").status, 2);
  assert.equal(textOf("in/a.md"), page);
});

test("no block that was meant as a figure is passed over", () => {
  const indented = (text) => text.replace(/^/gm, "    ");
  const pagesWith = (block) => ({
    "admonition.md": `!!! note "Title"\n\n${indented(block)}\n\nAfter.\n`,
    "tab.md": `=== "One"\n    ???+ tip\n${indented(indented(block))}\n`,
    "directive.md": `\`\`\`\`{note}\nText.\n${block}\n\`\`\`\`\n`,
    "capital.md": `Text.\n\n${block.replace("diskfit", "Diskfit")}\n`,
  });
  const [right, wrong] = ["3.99 TB", "9 TB"].map((answer) => `\`\`\`diskfit expect="${answer}"\n2x4TB raid1\n\`\`\``);
  const bad = {
    ...pagesWith(wrong),
    "html.md": `<details>\n<summary>More</summary>\n${right}\n</details>\n`,
    "braces.md": `Text.\n\n${right.replace("diskfit", "{diskfit}")}\n`,
  };
  const { stderr } = inFolder(bad).diskfit("--check", ...Object.keys(bad));
  assert.deepEqual(
    stderr.match(/^\S+:\d+/gm),
    Object.keys(bad).map((name) => `${name}:3`),
  );

  const quoted = `<!--\n${wrong}\n-->\n\n${indented(wrong)}\n\n\`\`\`\`{code-block} md\n${wrong}\n\`\`\`\`\n`;
  const good = { ...pagesWith(right), "quoted.md": quoted };
  const { diskfit, textOf } = inFolder(good);
  assert.match(diskfit("--render", ...Object.keys(good), "--out", "out").stdout, /4 figures/);
  assert.match(textOf("out/admonition.md"), /^!!! note "Title"\n\n {4}<figure.*\n\nAfter\.\n$/);
  assert.match(textOf("out/directive.md"), /^````\{note\}\nText\.\n<figure.*\n\n````\n$/);
  assert.equal(textOf("out/quoted.md"), quoted);
});

test("a page is refused if it is not UTF-8, or is given without --check", () => {
  const page = '```diskfit expect="9 TB"\n2x4TB raid1\n```\n';
  const { diskfit } = inFolder({ "old.md": Buffer.from("Café\n", "latin1"), "one.md": page });
  assert.match(diskfit("--render", "old.md", "--out", "out").stderr, /old\.md: This is not UTF-8/);
  assert.match(diskfit("one.md").stderr, /Use --check or --render/);
});
