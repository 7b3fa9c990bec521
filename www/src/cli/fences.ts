// The fenced `diskfit` blocks of a Markdown page, and the options on their first lines.
import MarkdownIt from "markdown-it";
import { refusal } from "../api/error.js";

const OPTIONS = ["mode", "panel", "theme", "width", "caption", "expect", "says"] as const;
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
  /** Why a block that was meant as a figure cannot be one. */
  fault?: string;
}

const markdown = new MarkdownIt({ html: true });

// What is indented under an admonition or a tab of MkDocs is Markdown, where CommonMark sees code.
markdown.block.ruler.before("lheading", "admonition", (state, line, end) => {
  const first = state.getLines(line, line + 1, state.blkIndent, false);
  if (!/^(?:!!!|\?\?\?\+?|===[+!]*) +\S/.test(first)) return false;
  state.line = line + 1;
  state.blkIndent += 4;
  markdown.block.tokenize(state, line + 1, end);
  state.blkIndent -= 4;
  return true;
});

/** A directive of MyST whose body is Markdown, such as `{note}`. */
const DIRECTIVE = /^\s*\{(?!code|sourcecode|raw|eval-rst|diskfit)[\w:-]+\}/i;
/** HTML whose content is not meant as Markdown. */
const VERBATIM = /^\s*<(?:!--|(?:pre|script|style|textarea)\b)/i;

/** `offset` is the number of lines before this text in its page. */
export const fencesIn = (page: string, offset = 0): Fence[] =>
  markdown.parse(page, {}).flatMap(({ type, info, map, markup, content }): Fence[] => {
    if (!map) return [];
    const [from, to] = [map[0] + offset, map[1] + offset];
    const faulty = (line: number, fault: string): Fence[] => [
      { lines: [line, line + 1], opening: markup, info: "", text: "", fault },
    ];
    if (type === "html_block" && !VERBATIM.test(content)) {
      const fault = "This block is taken as part of the HTML above it. Put an empty line before it.";
      return content
        .split("\n")
        .flatMap((line, i) => (/^\s*(?:`{3,}|~{3,})\s*diskfit(?!\S)/i.test(line) ? faulty(from + i, fault) : []));
    }
    if (type !== "fence") return [];
    if (DIRECTIVE.test(info)) return fencesIn(content, from + 1);
    if (/^\s*\{\s*\.?diskfit[\s}]/i.test(info)) return faulty(from, "Write the word diskfit without braces.");
    const [, options] = /^\s*diskfit(\s.*|)$/i.exec(info) ?? [];
    return options === undefined ? [] : [{ lines: [from, to], opening: markup, info: options, text: content }];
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
