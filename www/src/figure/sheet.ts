// A still as one standalone SVG: the headline and its warnings, the pictures, and the product's name.
import { html, svg, type TemplateResult } from "lit";
import { patterns } from "../ui/palette.js";
import type { Content } from "../ui/parts.js";
import { drawn } from "../ui/picture.js";
import type { Still } from "./still.js";
import { styleFor, type Theme } from "./style.js";

const MARGIN = 20;
/** A column of prose is about this wide. */
export const USUAL_WIDTH = 640;

export interface Sheet {
  svg: string;
  width: number;
  height: number;
}

/** In ems. The reader's font is not known, so this allows for a wide one. */
const emsOf = (text: string): number => [...text].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 1 : 0.57), 0);

/** SVG does not wrap text, so this breaks it between words, but not between a size and its unit. */
function wrapped(text: string, ems: number): string[] {
  const cut = (word: string) =>
    emsOf(word) > ems ? (word.match(new RegExp(`.{1,${Math.floor(ems)}}`, "gu")) ?? []) : word;
  const lines: string[] = [];
  for (const word of text.split(/ (?!(?:[kKMGTP]i?)?B\b)/).flatMap(cut)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && emsOf(longer) <= ems) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** `write` turns a template into markup: lit does so in the page, and its server renderer elsewhere. */
export function sheetOf(
  { summary, parts }: Still,
  { width, theme }: { width: number; theme: Theme },
  write: (template: TemplateResult) => string,
): Sheet {
  const room = width - 2 * MARGIN;
  const body: Content[] = [];
  let y = MARGIN;
  const text = (words: string, size: number, look = "") => {
    const weight = look.includes("strong") ? 1.15 : 1;
    for (const line of wrapped(words, room / size / weight)) {
      body.push(svg`<text class=${look} x=${MARGIN} y=${y + size} font-size=${size}>${line}</text>`);
      y += Math.round(1.45 * size);
    }
    y += 4;
  };
  text(summary.title, 20, summary.isDanger ? "strong is-error" : "strong");
  for (const line of summary.lines) text(line, 13, summary.warnings.includes(line) ? "is-warning" : "");
  y += 12;
  for (const part of parts) {
    if (typeof part === "string") text(part, 12, "muted");
    else {
      if (parts.length > 1) text(part.label, 13, "strong");
      const picture = drawn(part, room);
      body.push(svg`<g data-picture="" transform="translate(${MARGIN} ${y})" font-size="12">${picture.body}</g>`);
      y += Math.ceil(picture.height) + MARGIN;
    }
  }
  text("Made with diskfit", 12, "muted");
  const height = y + MARGIN / 2;
  const markup = write(html`<svg xmlns="http://www.w3.org/2000/svg" width=${width} height=${height}
    viewBox="0 0 ${width} ${height}" role="img" aria-label=${summary.title} font-family="Inter, system-ui, sans-serif">${patterns}
    <rect class="sheet" width=${width} height=${height}></rect>${body}</svg>`)
    .replace(/<!--.*?-->|<\?>/gs, "")
    // A name may hold control characters, which XML forbids even when escaped.
    .replace(/\s*\n\s*|\p{Cc}|\p{Cs}|[\ufffe\uffff]/gu, " ");
  return {
    svg: `${markup.replace("<defs>", () => `<defs><style>${styleFor(markup, theme)}</style>`)}\n`,
    width,
    height,
  };
}
