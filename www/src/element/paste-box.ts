// The box to paste into. A refused paste lands here, so that it is not lost.
import { html, nothing } from "lit";
import { codeBlock } from "../ui/copy.js";
import { actions, button, type Content, hint, more } from "../ui/parts.js";
import { typed } from "../ui/typed.js";

/** A text area this long already takes a moment to lay out. */
const LONGEST_SHOWN = 100_000;

export interface Offer {
  title: string;
  hint: Content;
  /** The command whose output reads best.  */
  command?: string;
  /** What the command does, and what to change in it. It stands above the command. */
  purpose?: Content;
  /** More to show under the hint. */
  extra?: Content;
}

interface PasteBoxOwner {
  /** What the box holds is part of the work, so it outlives a reload. */
  text(): string;
  setText(text: string, field?: string): void;
  take(text: string): void;
  cleared(): void;
}

export class PasteBox {
  /** Until the user folds or unfolds it, the box is open while it holds something. */
  #isOpen?: boolean;
  #offer?: Offer;

  constructor(readonly owner: PasteBoxOwner) {}

  /** Shows a text that was refused, to be mended. */
  hold(text: string): void {
    this.#isOpen = true;
    this.owner.setText(text);
  }

  /** Empties the box if this text, which has now been read, is what it holds. */
  release(text: string): void {
    if (text !== this.owner.text()) return;
    // The output of a command may come in several pastes, so its box stays open.
    if (!this.#offer?.command) this.#isOpen = undefined;
    this.owner.setText("");
  }

  draw(offer: Offer | undefined): Content {
    const text = this.owner.text();
    this.#offer = offer;
    if (!offer && !text) return nothing;
    const onInput = (event: InputEvent) => {
      const { value } = event.target as HTMLTextAreaElement;
      this.owner.setText(value, "paste");
      if (event.inputType === "insertFromPaste") this.owner.take(value);
    };
    const onToggle = (event: Event) => {
      this.#isOpen = (event.target as HTMLDetailsElement).open;
    };
    const clear = () => {
      this.owner.setText("");
      this.owner.cleared();
    };
    const title = offer?.title ?? "Your paste";
    const tooLong = text.length > LONGEST_SHOWN;
    const buttons = actions(
      button("Read", () => this.owner.take(this.owner.text())),
      button("Clear", clear, { look: "quiet" }),
    );
    const box = html`
      <textarea aria-label=${title} placeholder=${offer?.command ? "Run that, and paste its output here" : "Paste here"}
        rows=${text ? 6 : 2} wrap="off" spellcheck="false" ?readonly=${tooLong}
        .value=${typed(text.slice(0, LONGEST_SHOWN))} @input=${onInput}></textarea>
      ${tooLong ? hint("Only the start of this long paste is shown.") : nothing}${text ? buttons : nothing}`;
    const command =
      offer?.command &&
      html`<div class="line-to-run">${hint(offer.purpose)}${codeBlock({ label: "the command", text: offer.command })}</div>`;
    const parts = command
      ? [command, box, more("What else can be pasted", [hint(offer.hint), offer.extra])]
      : [offer && hint(offer.hint), box];
    return html`<details class="more paste" .open=${this.#isOpen ?? text !== ""} @toggle=${onToggle}><summary>${title}</summary>
      <div class="stack">${parts}</div></details>`;
  }
}
