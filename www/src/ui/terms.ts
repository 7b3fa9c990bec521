import { html, nothing, type TemplateResult } from "lit";
import { define, Part } from "./define.js";
import type { Content } from "./parts.js";

/** Words that a newcomer will not know, each with its meaning. */
export type Terms = Readonly<Record<string, string>>;

/** A word that unfolds its meaning in place, which works alike by pointer, touch and keyboard. */
class Term extends Part {
  static override properties = { word: {}, meaning: {}, open: { state: true } };
  declare word: string;
  declare meaning: string;
  declare open: boolean;

  override render(): TemplateResult {
    const toggle = () => {
      this.open = !this.open;
    };
    return html`<button type="button" class="term" title=${this.meaning} aria-expanded=${Boolean(this.open)} @click=${toggle}
      >${this.word}</button>${this.open ? html` <span class="meaning">(${this.meaning})</span>` : nothing}`;
  }
}
define("diskfit-term", Term);

export const term = (word: string, meaning: string): TemplateResult =>
  html`<diskfit-term .word=${word} .meaning=${meaning}></diskfit-term>`;

/** The text, with the first use of each term (or its plural) made to explain itself. */
export function explained(text: string, terms: Terms): Content[] {
  const unseen = new Map(Object.entries(terms));
  if (unseen.size === 0) return [text];
  return text.split(new RegExp(`\\b((?:${[...unseen.keys()].join("|")})s?)\\b`)).map((piece) => {
    const word = unseen.has(piece) ? piece : piece.replace(/s$/, "");
    const meaning = unseen.get(word);
    unseen.delete(word);
    return meaning ? term(piece, meaning) : piece;
  });
}
