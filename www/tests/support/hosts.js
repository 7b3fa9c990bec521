// Documentation sites, each built by its recipe in the manual.
import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pythonWith } from "../../scripts/python.js";
import { inRoot } from "../../scripts/shell.js";
import { textOf } from "./docs.js";

/** `tool` gives the command that builds a site, if there is one here. `files` are what a site has without diskfit. */
export const HOSTS = {
  "MkDocs Material": {
    tool: () => pythonWith("mkdocs-material==9.6.23"),
    build: "-m mkdocs build --quiet --site-dir site",
    settings: "mkdocs.yml",
    files: (url) => ({
      "mkdocs.yml": `site_name: Storage notes
site_url: ${url}
theme:
  name: material
  font: false
  features: [navigation.instant]
  palette:
    - { scheme: default, toggle: { icon: material/weather-night, name: Dark } }
    - { scheme: slate, toggle: { icon: material/weather-sunny, name: Light } }
`,
    }),
    page: "mirrors/",
  },
  Sphinx: {
    tool: () => pythonWith("myst-parser==4.0.1"),
    build: "-m sphinx -Q source site",
    settings: "source/conf.py",
    page: "mirrors.html",
  },
  // These two are tested only where the environment names their commands.
  ...(process.env.VITEPRESS && {
    VitePress: {
      tool: () => process.env.VITEPRESS,
      build: "build docs --outDir site",
      settings: "docs/.vitepress/config.mjs",
      page: "mirrors.html",
    },
  }),
  ...(process.env.MDBOOK && {
    mdBook: {
      tool: () => process.env.MDBOOK,
      build: "build --dest-dir site",
      settings: "theme/head.hbs",
      files: () => ({ "book.toml": "[book]\n", "src/SUMMARY.md": "- [Home](index.md)\n- [Mirrors](mirrors.md)\n" }),
      page: "mirrors.html",
    },
  }),
};

/** Builds `folder`/site, to be served at `url`, with diskfit at `diskfit`. */
export function buildHost(name, { folder, url, diskfit, markdown }) {
  const { tool, build, settings, files } = HOSTS[name];
  const recipe = textOf("docs/figures.md")
    .split(`### ${name}\n`)[1]
    .replaceAll("https://example.org/diskfit/", diskfit);
  const [command, lines] = [...recipe.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, block]) => block);
  const all = {
    ...files?.(url),
    "pages/index.md": "# Home\n\nSee [the figures](mirrors.md).\n",
    "pages/mirrors.md": markdown,
  };
  all[settings] = (all[settings] ?? "") + lines;
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const options = { cwd: folder, stdio: "pipe" };
  execSync(command.replace("diskfit", `"${process.execPath}" "${inRoot("www/lib/cli.js")}"`), options);
  execSync(`"${tool()}" ${build}`, options);
}
