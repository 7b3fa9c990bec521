// README.md, CHANGELOG.md and docs/ to the site's manual/ and learn/. `diskfit --render` makes their figures.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import MarkdownIt from "markdown-it";
import { inRoot, run } from "./shell.js";

/** A figure's block with its text, and then the path of any picture that shows it where the page is read as source. */
export const FIGURE = /(?<=\n\n)(```diskfit.*\n([^`]*)```)(?:\s*!\[.*\]\((pictures\/.*)\))?/g;

/** The kind whose tab a page is about, and what the link to that says. @type {Record<string, [string, string]>} */
const TABS = {
  btrfs: ["btrfs", "btrfs pool"],
  "btrfs-plans": ["btrfs", "btrfs pool"],
  placement: ["placement", "Placement"],
  "placement-proofs": ["placement", "Placement"],
  clusters: ["replicas", "Placement"],
  replicas: ["replicas", "Placement"],
  files: ["files", "Files"],
  partitions: ["partitions", "Partitions"],
};

/** Where a file of the source tree is in the site, if it is there. @param {string} source */
function inSite(source) {
  const [, name] = /^(?:docs\/|(?=README\.md|CHANGELOG\.md|LICENSE))(.*)/.exec(source) ?? [];
  const path = name?.replace("README", "index").replace(/\.md(?=#|$)/, ".html");
  return path && (path.startsWith("learn/") ? path : `manual/${path}`);
}

/** The anchor that GitHub gives a heading, so that one link works in both places. @param {string} text */
const anchorOf = (text) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

const markdown = new MarkdownIt({ html: true });
const { escapeHtml } = markdown.utils;
markdown.renderer.rules.fence = (tokens, i) =>
  `<pre tabindex="0"><code>${escapeHtml(tokens[i]?.content ?? "")}</code></pre>\n`;

/** @param {string} text @param {string} source The page's path in the source tree. */
function htmlOf(text, source) {
  const tokens = markdown.parse(text, {});
  for (const [i, token] of tokens.entries()) {
    if (token.type === "heading_open") token.attrSet("id", anchorOf(tokens[i + 1]?.content ?? ""));
    if (token.type === "table_open") token.attrSet("tabindex", "0");
    for (const child of token.children ?? []) {
      const name = child.type === "image" ? "src" : "href";
      const target = child.attrGet(name);
      if (!target || /^(?:[a-z]+:|#)/.test(target)) continue;
      const path = inSite(posix.join(posix.dirname(source), target));
      // A link to a file that is only in the source tree becomes plain text.
      if (path) child.attrSet(name, `../${path}`);
      else child.attrs = [];
    }
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}

/** @param {string} section A folder of the site. @param {string[]} sources @param {(text: string) => string} prepare */
function writeSection(section, sources, prepare) {
  const [folder, drafts] = [inRoot("www/dist", section), inRoot("target", section)];
  rmSync(drafts, { recursive: true, force: true });
  for (const each of [folder, drafts]) mkdirSync(each, { recursive: true });
  const nameOf = (/** @type {string} */ source) => posix.basename(inSite(source) ?? "", ".html");
  const draftOf = (/** @type {string} */ source) => `${drafts}/${nameOf(source)}.md`;
  for (const source of sources) writeFileSync(draftOf(source), prepare(readFileSync(inRoot(source), "utf8")));
  const flags = ["--out", folder, "--link", "../index.html"];
  run(process.execPath, [inRoot("www/lib/cli.js"), "--render", ...sources.map(draftOf), ...flags]);

  const template = readFileSync(inRoot("www/manual.html"), "utf8");
  for (const source of sources) {
    const name = nameOf(source);
    const text = readFileSync(`${folder}/${name}.md`, "utf8");
    rmSync(`${folder}/${name}.md`);
    const body = htmlOf(text, source);
    const script = body.includes("<disk-fit") ? '<script src="../embed.js" defer></script>' : "";
    const [kind, tab] = TABS[name] ?? [];
    const page = template
      .replace("{title}", () => escapeHtml(/^# (.*)/.exec(text)?.[1] ?? ""))
      .replace("{section}", section)
      .replace("{tab}", kind ? `#tab=${kind}` : "")
      .replace("{playground}", tab ? `the ${tab} tab` : "the playground")
      .replace("<!-- page -->", () => body + script);
    writeFileSync(`${folder}/${name}.html`, page);
  }
}

const pagesIn = (/** @type {string} */ folder) =>
  readdirSync(inRoot(folder)).flatMap((name) => (name.endsWith(".md") ? [`${folder}/${name}`] : []));

export function writeManual() {
  // The manual shows each figure's text too.
  writeSection("manual", ["README.md", "CHANGELOG.md", ...pagesIn("docs")], (text) =>
    text.replace(FIGURE, "```\n$2```\n\n$1"),
  );
  writeSection("learn", pagesIn("docs/learn"), (text) => text);
  cpSync(inRoot("docs/pictures"), inRoot("www/dist/manual/pictures"), { recursive: true });
  copyFileSync(inRoot("LICENSE"), inRoot("www/dist/manual/LICENSE"));
  copyFileSync(inRoot("www/manual.css"), inRoot("www/dist/manual/manual.css"));
}
