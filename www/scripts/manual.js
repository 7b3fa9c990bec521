// README.md, CHANGELOG.md and docs/ to the pages of www/dist/manual. `diskfit --render` makes their figures.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Marked } from "marked";
import { inRoot, run } from "./shell.js";

/** A figure's block with its text, and then the path of any picture that shows it where the page is read as source. */
export const FIGURE = /(?<=\n\n)(```diskfit.*\n([^`]*)```)(?:\s*!\[.*\]\((pictures\/.*)\))?/g;

const escaped = (/** @type {string} */ text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The anchor that GitHub gives a heading, so that one link works in both places. @param {string} text */
const anchorOf = (text) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

const markdown = new Marked({
  walkTokens(token) {
    if ((token.type === "link" || token.type === "image") && !/^[a-z]+:/.test(token.href)) {
      token.href = token.href
        .replace(/^docs\//, "")
        .replace("../README", "index")
        .replace("../CHANGELOG", "CHANGELOG")
        .replace(/\.md(?=#|$)/, ".html");
    }
  },
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // A file of the source tree is not in the site.
    link({ href, tokens }) {
      return href.startsWith("../") ? this.parser.parseInline(tokens) : false;
    },
    code: ({ text }) => `<pre tabindex="0"><code>${escaped(text)}</code></pre>\n`,
  },
});

export function writeManual() {
  const folder = inRoot("www/dist/manual");
  mkdirSync(folder, { recursive: true });
  cpSync(inRoot("docs"), folder, { recursive: true, filter: (path) => !/\.md$/.test(path) });
  copyFileSync(inRoot("LICENSE"), `${folder}/LICENSE`);
  copyFileSync(inRoot("www/manual.css"), `${folder}/manual.css`);
  const template = readFileSync(inRoot("www/manual.html"), "utf8");
  const docs = readdirSync(inRoot("docs")).filter((name) => name.endsWith(".md"));
  const drafts = inRoot("target/manual");
  rmSync(drafts, { recursive: true, force: true });
  mkdirSync(drafts, { recursive: true });
  const names = ["README.md", "CHANGELOG.md", ...docs.map((name) => `docs/${name}`)].map((source) => {
    const name = source.replace("README", "index").replace(/^docs\/|\.md$/g, "");
    // The manual shows each figure's text too.
    writeFileSync(`${drafts}/${name}.md`, readFileSync(inRoot(source), "utf8").replace(FIGURE, "```\n$2```\n\n$1"));
    return name;
  });
  const pages = names.map((name) => `${drafts}/${name}.md`);
  run(process.execPath, [inRoot("www/lib/cli.js"), "--render", ...pages, "--out", folder, "--link", "../index.html"]);
  for (const name of names) {
    const text = readFileSync(`${folder}/${name}.md`, "utf8");
    rmSync(`${folder}/${name}.md`);
    const body = markdown.parse(text, { async: false }).replaceAll("<table>", '<table tabindex="0">');
    const script = body.includes("<disk-fit") ? '<script src="../embed.js" defer></script>' : "";
    const page = template
      .replace("{title}", () => escaped(/^# (.*)/.exec(text)?.[1] ?? ""))
      .replace("<!-- page -->", () => body + script);
    writeFileSync(`${folder}/${name}.html`, page);
  }
}
