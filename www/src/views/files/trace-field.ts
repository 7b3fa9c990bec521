// The trace as text, with its lines numbered, the present one lit and the refused one marked.
import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import { submit } from "../../api/client.js";
import type { Interpretation } from "../../api/types.js";
import { field } from "../../ui/fields.js";
import { count } from "../../ui/format.js";
import { range } from "../../ui/pages.js";
import { actions, button, type Content, hint, note } from "../../ui/parts.js";
import { typed } from "../../ui/typed.js";
import type { FilesScene } from "./state.js";

/** Laying out a text area any longer than this would stall the page. */
const MOST_LINES = 3500;
const MOST_CHARACTERS = 100_000;
const PREVIEW_LINES = 8;
const NUMBERS_IN_BATCH = 100;

const SYNTAX = html`One operation on each line. <code>create 500</code> or <code>create 4 blocks</code> creates a file, and files are
  numbered from 0. <code>access 0 450</code> reads byte 450 of file 0. The buttons below write the other operations, and the short form <code>c:500</code> works too.`;

/** Passes a paste through the reader, which takes off quoting and turns a title into a comment. */
async function tidy(scene: FilesScene, pasted: string): Promise<void> {
  // If the reader refuses, so does the solver, which marks the line.
  const read = (await submit<Interpretation>({ op: "read", input: pasted }).catch(() => undefined))?.instance;
  if (read?.kind === "files" && read.trace !== pasted && scene.instance.trace === pasted) {
    scene.bind("trace").set(read.trace);
  }
}

function selectLine(from: Element, lines: string[], line: number): void {
  const box = from.closest(".group")?.querySelector(".trace");
  const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  box?.querySelector("textarea")?.focus({ preventScroll: true });
  box?.querySelector("textarea")?.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box?.querySelector(".trace-fault")?.scrollIntoView({ block: "nearest" });
}

/** In batches, which the browser lays out only when they scroll into view. */
function lineNumbers(lines: number): Content {
  const batch = (index: number) => {
    const numbers = range(index * NUMBERS_IN_BATCH + 1, Math.min(lines, (index + 1) * NUMBERS_IN_BATCH) + 1);
    return html`<pre .style=${`--lines: ${numbers.length}`}>${numbers.join("\n")}</pre>`;
  };
  return html`<div class="trace-numbers" aria-hidden="true">${range(0, Math.ceil(lines / NUMBERS_IN_BATCH)).map(batch)}</div>`;
}

function preview(text: string, error: string | undefined): Content {
  return [
    html`<pre class="trace-start">${text.slice(0, 1000).split("\n", PREVIEW_LINES).join("\n")}\n…</pre>`,
    error && note("error", error),
    hint("This trace is too long to edit here or to post as a link. Save it, and send or edit the file."),
  ];
}

/** Brings a line's mark into view within the box, but never moves the page or the text under a typist. */
function reveal(mark?: Element): void {
  requestAnimationFrame(() => {
    const box = mark?.closest(".trace");
    if (!box || !(mark instanceof HTMLElement) || box.matches(":focus-within")) return;
    const top = mark.offsetTop - box.scrollTop;
    if (top < 0 || top + mark.offsetHeight > box.clientHeight) box.scrollTop = mark.offsetTop - box.clientHeight / 2;
  });
}

const currentMark = (line: number): Content =>
  keyed(line, html`<div class="trace-current" .style=${`--line-number: ${line}`} ${ref(reveal)}></div>`);

/** `current` is the line that the picture is about. */
export function traceField(scene: FilesScene, current: number | undefined): Content {
  const binding = scene.bind("trace");
  const text = scene.instance.trace ?? "";
  const lines = text.length > MOST_CHARACTERS ? undefined : text.split(/\r\n?|\n/);
  if (!lines || lines.length > MOST_LINES) return preview(text, binding.error);

  const fault = binding.error ? scene.problem?.line : undefined;
  const onInput = (event: InputEvent) => {
    const { value } = event.target as HTMLTextAreaElement;
    binding.set(value);
    if (event.inputType === "insertFromPaste") tidy(scene, value);
  };
  // The text area is as tall as its text and the box around it scrolls, so the numbers and the mark need no syncing.
  const control = html`<div class="trace"><div class="trace-sheet">
    ${fault ? html`<div class="trace-fault" .style=${`--line-number: ${fault}`}></div>` : nothing}
    ${current && current <= lines.length && !fault ? currentMark(current) : nothing}
    ${guard([lines.length], () => lineNumbers(lines.length))}
    <textarea id="trace" rows=${Math.max(PREVIEW_LINES, lines.length + 1)} wrap="off" spellcheck="false" autocapitalize="off"
      aria-invalid=${binding.error ? "true" : nothing} aria-describedby="trace-message"
      .value=${typed(text)} @input=${onInput}></textarea>
  </div></div>`;
  return [
    field("Trace", binding, { hint: SYNTAX, bare: true }, control),
    fault
      ? actions(button(`Go to line ${count(fault)}`, (event) => selectLine(event.target as Element, lines, fault)))
      : nothing,
  ];
}
