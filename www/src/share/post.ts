// A summary as a post for a forum.
import type { Summary } from "../figure/summary.js";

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
