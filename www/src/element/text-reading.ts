// How pasted text was read: what was understood, the lines that were not, or why it was refused.
import { html, nothing } from "lit";
import type { Problem } from "../api/error.js";
import type { Interpretation, Unread } from "../api/types.js";
import { codeBlock } from "../ui/copy.js";
import { count, counted } from "../ui/format.js";
import { type Content, hint, more } from "../ui/parts.js";

function unreadLines({ count: total, lines }: Unread): Content {
  if (total === 0) return nothing;
  const rows = lines.map(({ line, text }) => html`<li value=${line}>${text}</li>`);
  return more(`How it was read: ${counted(total, "line was", "lines were")} not read`, [
    hint("Nothing in these lines counts towards the answer."),
    html`<ol class="code unread" tabindex="0" aria-label="The lines that were not read">${rows}</ol>`,
    total > lines.length ? hint(`And ${count(total - lines.length)} more.`) : nothing,
  ]);
}

export const textReading = ({ understood, unread }: Interpretation): Content => [
  understood.map((sentence) => html`<p>${sentence}</p>`),
  unreadLines(unread),
];

/** `source` says which input was refused. Each line that would give what it lacks can be copied. */
export function refusalText(source: string, { path, reason, commands = [] }: Problem): Content {
  const toRun = commands.map(
    ({ purpose, command }) =>
      html`<div class="line-to-run"><p>${purpose}:</p>${codeBlock({ label: `the line (${purpose})`, text: command })}</div>`,
  );
  return html`<strong>${source}</strong> ${path ? `${path}: ` : ""}${reason} ${toRun}`;
}
