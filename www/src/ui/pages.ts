import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { define, Part } from "./define.js";
import { count } from "./format.js";
import { button, type Content } from "./parts.js";

export interface Paging {
  total: number;
  size: number;
  /** What is being counted, in the plural. */
  label: string;
  /** An item to turn to, whenever this changes. */
  reveal?: number;
  /** Turns to the end when one item is added. */
  followsGrowth?: boolean;
  /** How many items there are before a search hides some. */
  length?: number;
  /** Turns to the start whenever this changes. */
  arrangement?: string;
  /** Draws the items from `from` up to, but not including, `to`. */
  draw(from: number, to: number): Content;
}

class Pages extends Part {
  static override properties = { paging: {}, page: { state: true } };
  declare paging: Paging;
  declare page: number;

  override willUpdate(changes: PropertyValues<this>): void {
    const { total, size, reveal, followsGrowth, arrangement, length = total } = this.paging;
    const before = changes.has("paging") ? changes.get("paging") : this.paging;
    const pageOf = (item: number) => Math.floor(Math.max(0, item) / size);
    if (reveal !== undefined && reveal !== before?.reveal) this.page = pageOf(reveal);
    else if (followsGrowth && before && length === (before.length ?? before.total) + 1) this.page = pageOf(total - 1);
    else if (arrangement !== before?.arrangement) this.page = 0;
    this.page = Math.min(this.page ?? 0, pageOf(total - 1));
  }

  override render(): TemplateResult {
    const { total, size, label, draw } = this.paging;
    const [from, to] = [this.page * size, Math.min(total, (this.page + 1) * size)];
    const last = Math.ceil(total / size) - 1;
    const turn = (page: number) => {
      this.page = page;
    };
    const slider = html`<input type="range" aria-label="Page of ${label}" min="0" max=${last} .value=${String(this.page)}
      @input=${(event: Event) => turn((event.target as HTMLInputElement).valueAsNumber)}>`;
    const pager = html`<div class="pager">
      ${button(`Earlier ${label}`, () => turn(this.page - 1), { icon: "back", look: "icon", disabled: from === 0 })}
      <span>${count(from + 1)}–${count(to)} of ${count(total)}</span>
      ${button(`Later ${label}`, () => turn(this.page + 1), { icon: "forward", look: "icon", disabled: to === total })}
      ${last > 3 ? slider : nothing}
    </div>`;
    return html`${draw(from, to)}${last > 0 ? pager : nothing}`;
  }
}
define("diskfit-pages", Pages);

/** Draws one page of a list at a time, so that a long list does not swell the document. */
export const paged = (paging: Paging): TemplateResult => html`<diskfit-pages .paging=${paging}></diskfit-pages>`;

export const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
