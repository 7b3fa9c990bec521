// A result as a few lines to post, or to print on a saved picture.
import type { Solved } from "../api/types.js";
import { settingsOf } from "../views/settings.js";
import type { Conclusion } from "../views/view.js";

export interface Summary {
  title: string;
  /** The headline's sentence, the settings, and whatever qualifies the figure: dangers, warnings and guesses. */
  lines: string[];
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

export function summaryOf(solved: Solved, { headline, findings }: Conclusion): Summary {
  const { figure, aside, sentence, finding: lead } = headline;
  const caveats = findings
    .toSpliced(lead, 1)
    .filter(({ severity, assumption }) => severity !== "note" || assumption != null);
  return {
    title: oneLine(aside ? `${figure} (${aside})` : figure),
    lines: [sentence, settingsOf(solved), ...caveats.map(({ message }) => message)].map(oneLine),
  };
}

export type Markup = "markdown" | "bbcode" | "plain";

/** Names are the user's text, and must not turn into markup. BBCode has no escapes, so its brackets are changed. */
const ESCAPES: Record<Markup, (text: string) => string> = {
  markdown: (text) => text.replace(/[\\`*_[\]<>#|~&@]|^[-+=]|(?<=^\d+)[.)](?= )/g, "\\$&"),
  bbcode: (text) => text.replaceAll("[", "(").replaceAll("]", ")"),
  plain: (text) => text,
};

export function post(summary: Summary, link: string, markup: Markup): string {
  const [title, ...lines] = [summary.title, ...summary.lines].map(ESCAPES[markup]);
  const address = link.replace(/[[\]()]/g, (bracket) => `%${bracket.charCodeAt(0).toString(16)}`);
  if (markup === "markdown") return [`**${title}**`, ...lines, `[Open in diskfit](${address})`].join("\n\n");
  if (markup === "bbcode") return [`[b]${title}[/b]`, ...lines, `[url=${address}]Open in diskfit[/url]`].join("\n");
  return [title, ...lines, `Open in diskfit: ${link}`].join("\n");
}
