// The fenced `diskfit` blocks of a Markdown page, and the options on their first lines.
import MarkdownIt from "markdown-it";
import { refusal } from "../api/error.js";

const OPTIONS = ["mode", "panel", "theme", "width", "caption", "expect"] as const;
const MODES = ["picture", "panel", "compact", "full"];

export type Options = Partial<Record<(typeof OPTIONS)[number], string>>;

export interface Fence {
  /** Its first line, and the one after its last, counted from 0. */
  lines: [number, number];
  /** The backticks or tildes that open it. */
  opening: string;
  /** What follows the word `diskfit`. */
  info: string;
  text: string;
}

const markdown = new MarkdownIt({ html: true });

export const fencesIn = (page: string): Fence[] =>
  markdown.parse(page, {}).flatMap(({ type, info, map, markup, content }) => {
    const [, options] = /^\s*diskfit(\s.*|)$/.exec(info) ?? [];
    return type === "fence" && map && options !== undefined
      ? [{ lines: map, opening: markup, info: options, text: content }]
      : [];
  });

/** Each is `name=word` or `name="some words"`. */
export function optionsOf({ info }: Fence): Options {
  const options: Options = {};
  for (const [word, name = "", ...values] of info.matchAll(/(\w+)=(?:"([^"]*)"|'([^']*)'|([^\s"']+))(?!\S)|\S+/g)) {
    const known = OPTIONS.find((option) => option === name);
    if (!known)
      throw refusal("invalid", `“${word}” is not an option. Write NAME="VALUE", with one of: ${OPTIONS.join(", ")}.`);
    options[known] = values.find((value) => value !== undefined);
  }
  if (!MODES.includes(options.mode ?? "picture")) throw refusal("invalid", `The mode is one of: ${MODES.join(", ")}.`);
  return options;
}

/** The page with each fence replaced by one line of HTML. It stays in the list or the quotation that the fence was in. */
export function withReplaced(page: string, replacements: [Fence, string][]): string {
  const lines = page.split(/(?<=\n|\r(?!\n))/);
  for (const [
    {
      lines: [from, to],
      opening,
    },
    html,
  ] of replacements.toReversed()) {
    const first = lines[from] ?? "";
    const [before, end] = [first.slice(0, first.indexOf(opening)), /\r?\n|\r/.exec(first)?.[0] ?? "\n"];
    // Only an empty line ends a block of HTML.
    const empty = /^[\s>]*$/.test(lines[to] ?? "") ? "" : before.replace(/[^>]/g, " ").trimEnd() + end;
    lines.splice(from, to - from, before + html + end + empty);
  }
  return lines.join("");
}
