// --check and --render: the figures of Markdown pages.
import { isUtf8 } from "node:buffer";

import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { DiskfitError, messageOf, refusal } from "../api/error.js";
import { withoutIds } from "../api/ids.js";
import { interpret, toLink } from "../api/index.js";
import { counted } from "../ui/format.js";
import type { Fence } from "./fences.js";
import { DetailedError } from "./terminal.js";

const IMAGES = "figures";

/** It brings a Markdown parser, which no other run of the command should wait for. */
const fences = () => import("./fences.js");

export const figureFlags = {
  svg: { type: "boolean" },
  width: { type: "string" },
  theme: { type: "string" },
  check: { type: "boolean" },
  render: { type: "boolean" },
  out: { type: "string" },
  images: { type: "string" },
  "keep-ids": { type: "boolean" },
} as const;

export const figureHelp = `  --keep-ids                 keep serial numbers, UUIDs, disk ids and host names in links and pictures
  --svg                      print the headline, its warnings and the picture as SVG
  --width N, --theme NAME    the picture's width in pixels, and light, dark or auto (the reader's own)
  --check                    take the files as Markdown pages, and solve each fenced diskfit block
  --render --out DIR         write each page to DIR, with a live figure and its image in place of each block
  --images BASE              the address at which DIR/${IMAGES}/ is published, if not beside the pages`;

interface Flags {
  width?: string;
  theme?: string;
  render?: boolean;
  out?: string;
  images?: string;
  link?: string;
  "keep-ids"?: boolean;
}

/** Braces too, which Vue and Jinja would take for their own. */
const escaped = (text: string): string => text.replace(/[&<>"{}]/g, (sign) => `&#${sign.charCodeAt(0)};`);
/** Inside an admonition, MkDocs reads Markdown even between tags. */
const literal = (text: string): string => escaped(text).replace(/[*_`[\]\\]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const spaced = (text: string): string =>
  ` ${text
    .replace(/[.,:;](?!\S)/g, "")
    .replace(/[\s()]+/g, " ")
    .trim()} `;

async function drawn(fence: Fence, flags: Flags) {
  if (fence.fault) throw refusal("invalid", fence.fault);
  const {
    mode = "picture",
    panel,
    caption,
    expect,
    says,
    theme = flags.theme,
    width = flags.width,
  } = (await fences()).optionsOf(fence);
  const { instance: whole, unread } = await interpret(fence.text);
  const [stray] = unread.lines;
  if (stray)
    throw new DiskfitError({
      code: "unreadable",
      path: "",
      reason: `“${stray.text}” was not read. Remove it.`,
      line: stray.line,
    });
  const plain = flags["keep-ids"] ? whole : withoutIds(whole);
  const instance = panel ? { ...plain, view: { ...plain.view, panel } } : plain;
  const { figureOf } = await import("../figure/server.js");
  const options = { theme, width: width === undefined ? undefined : Number(width), isPanelAlone: mode === "panel" };
  const figure = await figureOf(instance, options);
  const { title } = figure.summary;
  if (panel && !figure.panels.includes(panel))
    throw refusal("invalid", `There is no panel “${panel}”. This figure has: ${figure.panels.join(", ")}.`);
  if (expect !== undefined && !spaced(title).includes(spaced(expect)))
    throw refusal("invalid", `The page expects “${expect}”, and the answer is “${title}”.`);
  const onImage = figure.svg.replace(/<style>.*?<\/style>|<[^>]*>/g, " ");
  const words = [...figure.summary.lines, ...figure.solved.result.findings.map(({ message }) => message)];
  const unsaid = says?.split("|").find((phrase) => !spaced([...words, onImage].join(" ")).includes(spaced(phrase)));
  if (unsaid !== undefined)
    throw refusal(
      "invalid",
      `The page expects the words “${unsaid}”, and the answer says: ${[...new Set(words)].join(" ")}`,
    );
  const digest = Buffer.from(await crypto.subtle.digest("SHA-256", Buffer.from(figure.svg)));
  const name = `${digest.toString("hex").slice(0, 12)}.svg`;
  return { ...figure, name, mode, theme, caption, link: await toLink(instance) };
}

type Drawn = Awaited<ReturnType<typeof drawn>>;

/** Without the playground's address, the image links to itself. */
function markupOf(
  { name, mode, theme, caption, link, width, height, summary }: Drawn,
  images: string,
  playground?: string,
) {
  const [source, alt] = [escaped(images + name), literal(`${summary.title}. ${summary.lines[0]}`)];
  const image = `<img src="${source}" width="${width}" height="${height}" alt="${alt}" style="max-width:100%;height:auto">`;
  const target = playground ? escaped(playground.replace(/#.*/, "")) + link : source;
  const attributes = `mode="${mode}"${theme ? ` theme="${theme}"` : ""} link="${link}"`;
  const element = `<disk-fit ${attributes} style="display:block"><a href="${target}">${image}</a></disk-fit>`;
  return `<figure style="width:100%;margin:1em 0">${element}${caption ? `<figcaption>${literal(caption)}</figcaption>` : ""}</figure>`;
}

/** Solves every block of every page before it fails, so that one run names all that are wrong. */
async function drawnPages(files: string[], flags: Flags) {
  const faults: string[] = [];
  const pages = [];
  for (const file of files) {
    const bytes = await readFile(file).catch((error) => {
      throw refusal("unreadable", `${file}: Cannot read it (${messageOf(error)}).`);
    });
    if (bytes.includes(0) || !isUtf8(bytes))
      throw refusal("unreadable", `${file}: This is not UTF-8 text. Save the page as UTF-8.`);
    const text = new TextDecoder().decode(bytes);
    const figures: [Fence, Drawn][] = [];
    for (const fence of (await fences()).fencesIn(text)) {
      try {
        figures.push([fence, await drawn(fence, flags)]);
      } catch (error) {
        if (!(error instanceof DiskfitError)) throw error;
        faults.push(`${file}:${fence.lines[0] + 1 + (error.line ?? 0)}: ${error.message}`);
      }
    }
    pages.push({ file: resolve(file), text, figures });
  }
  if (faults.length > 0)
    throw new DetailedError(`${counted(faults.length, "figure is", "figures are")} wrong.`, faults);
  return pages;
}

/** The deepest folder that holds all these files. */
function folderOf(files: string[]): string {
  let folder = dirname(files[0] ?? "");
  while (files.some((file) => relative(folder, file).split(sep)[0] === "..")) folder = dirname(folder);
  return folder;
}

async function save(file: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text);
  } catch (error) {
    throw refusal("invalid", `Cannot write ${file} (${messageOf(error)}).`);
  }
}

export async function checkOrRender(files: string[], flags: Flags): Promise<string> {
  const { out, render } = flags;
  if (files.length === 0) throw refusal("invalid", "Name the Markdown pages.");
  if (Boolean(render) !== Boolean(out)) throw refusal("invalid", "--render and --out DIR go together.");
  const pages = await drawnPages(files, flags);
  const total = `${counted(pages.flatMap(({ figures }) => figures).length, "figure")} in ${counted(pages.length, "page")}`;
  if (!out) return `Checked ${total}.`;

  const sources = pages.map(({ file }) => file);
  const placeOf = (file: string) => resolve(out, relative(folderOf(sources), file));
  if (sources.some((file) => sources.includes(placeOf(file))))
    throw refusal(
      "invalid",
      "--out would write over the pages themselves, and lose their blocks. Name another folder.",
    );
  for (const { file, text, figures } of pages) {
    const beside = `./${relative(dirname(placeOf(file)), join(out, IMAGES)).replaceAll(sep, "/")}`;
    const images = (flags.images ?? beside).replace(/\/?$/, "/");
    for (const [, { name, svg }] of figures) await save(join(out, IMAGES, name), svg);
    const replacements = figures.map(([fence, figure]): [Fence, string] => [
      fence,
      markupOf(figure, images, flags.link),
    ]);
    await save(placeOf(file), (await fences()).withReplaced(text, replacements));
  }
  return `Wrote ${total} to ${out}.`;
}
