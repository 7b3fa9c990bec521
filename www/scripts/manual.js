// README.md, CHANGELOG.md and docs/ to the pages of www/dist/manual. Each instance in a page is followed by a live embed of it.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Marked } from "marked";
import { inRoot } from "./shell.js";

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
    // The live embed above it shows the same.
    image: ({ href }) => (href.startsWith("pictures/") ? "" : false),
    code({ text, lang }) {
      const block = `<pre tabindex="0"><code>${escaped(text)}</code></pre>\n`;
      if (lang !== "json" || !("kind" in JSON.parse(text))) return block;
      const instance = `<script type="application/json">${text.replaceAll("<", "\\u003c")}</script>`;
      return `${block}<disk-fit mode="compact">${instance}</disk-fit>\n`;
    },
  },
});

export function writeManual() {
  const folder = inRoot("www/dist/manual");
  mkdirSync(folder, { recursive: true });
  cpSync(inRoot("docs"), folder, { recursive: true, filter: (path) => !/\.md$|pictures$/.test(path) });
  copyFileSync(inRoot("LICENSE"), `${folder}/LICENSE`);
  copyFileSync(inRoot("www/manual.css"), `${folder}/manual.css`);
  const template = readFileSync(inRoot("www/manual.html"), "utf8");
  const docs = readdirSync(inRoot("docs")).filter((name) => name.endsWith(".md"));
  for (const source of ["README.md", "CHANGELOG.md", ...docs.map((name) => `docs/${name}`)]) {
    const text = readFileSync(inRoot(source), "utf8");
    const body = markdown.parse(text, { async: false }).replaceAll("<table>", '<table tabindex="0">');
    const script = body.includes("<disk-fit") ? '<script src="../embed.js" defer></script>' : "";
    const page = template
      .replace("{title}", () => escaped(/^# (.*)/.exec(text)?.[1] ?? ""))
      .replace("<!-- page -->", () => body + script);
    writeFileSync(`${folder}/${source.replace("README", "index").replace(/^docs\/|\.md$/g, "")}.html`, page);
  }
}
