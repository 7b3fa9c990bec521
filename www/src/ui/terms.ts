import { html, nothing, type TemplateResult } from "lit";
import { define, Part } from "./define.js";
import type { Content } from "./parts.js";

/** Words that a newcomer will not know, each with its meaning. */
export type Terms = Readonly<Record<string, string>>;

/** A word that unfolds its meaning in place, which works alike by pointer, touch and keyboard. */
class Term extends Part {
  static override properties = { word: {}, meaning: {}, stop: {}, open: { state: true } };
  declare word: string;
  declare meaning: string;
  /** The punctuation that follows. A line may break after a button, which would leave it alone on the next. */
  declare stop: string;
  declare open: boolean;

  override render(): TemplateResult {
    const toggle = () => {
      this.open = !this.open;
    };
    return html`<span class="unbroken"><button type="button" class="term" title=${this.meaning} aria-expanded=${Boolean(this.open)} @click=${toggle}
      >${this.word}</button>${this.open ? nothing : this.stop}</span>${
        this.open ? html` <span class="meaning">(${this.meaning})</span>${this.stop}` : nothing
      }`;
  }
}
define("diskfit-term", Term);

export const term = (word: string, meaning: string, stop = ""): TemplateResult =>
  html`<diskfit-term .word=${word} .meaning=${meaning} .stop=${stop}></diskfit-term>`;

/** The text, with the first use of each term (or its plural) made to explain itself. */
export function explained(text: string, terms: Terms): Content[] {
  const unseen = new Map(Object.entries(terms));
  if (unseen.size === 0) return [text];
  return text.split(new RegExp(`\\b((?:${[...unseen.keys()].join("|")})s?\\b[.,:;?]?)`)).map((whole) => {
    const piece = whole.replace(/[.,:;?]$/, "");
    const word = unseen.has(piece) ? piece : piece.replace(/s$/, "");
    const meaning = unseen.get(word);
    unseen.delete(word);
    return meaning ? term(piece, meaning, whole.slice(piece.length)) : whole;
  });
}
