// Searching and sorting a long list. Only the order in view changes: indexes, and so the instance, stay as they are.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { Part } from "./define.js";
import { count } from "./format.js";
import type { Content } from "./parts.js";

/** Made on first use, since it loads tables that most visits never need. */
let collator: Intl.Collator | undefined;
/** A list this long takes a moment to search, so the search waits for a pause in the typing. */
const LONG = 20_000;
const TYPING_PAUSE = 250;

/** `Amélie` is found by `amelie`. */
const folded = (text: string): string =>
  (/^[ -~]*$/.test(text) ? text : text.normalize("NFKD").replace(/\p{M}/gu, "")).toLowerCase();

/** A size or a figure as a number, near enough to order it, so that 500 GB comes before 4 TB. Other text as it is. */
function sortKey(value: unknown): number | string {
  if (typeof value === "number") return value;
  const text = String(value ?? "");
  const [, amount, prefix = "", family] =
    /^(\d[\d,]*(?:\.\d+)?)\s*([kmgtp]?)(i?b?)(?:%| of [\d,]+)?$/i.exec(text) ?? [];
  if (amount === undefined) return text;
  const power = prefix ? "kmgtp".indexOf(prefix.toLowerCase()) + 1 : 0;
  return (
    Number(amount.replace(/,(?=\d{3})/g, "").replace(",", ".")) * (/^b$/i.test(family ?? "") ? 1000 : 1024) ** power
  );
}

function compare(a: number | string, b: number | string): number {
  collator ??= new Intl.Collator("en", { numeric: true, sensitivity: "base" });
  if (typeof a === "string" && typeof b === "string") return collator.compare(a, b);
  return typeof a === "number" && typeof b === "number" ? a - b : typeof a === "number" ? -1 : 1;
}

export abstract class Searchable extends Part {
  static override properties = { query: { state: true }, sort: { state: true } };
  declare query?: string;
  declare sort?: { column: number; isDescending: boolean };
  /** The rows in view, by index. Unset while they are all there, in their own order. */
  protected order?: number[];
  #typed = "";
  #pause?: ReturnType<typeof setTimeout>;

  protected abstract get length(): number;
  /** The plain values of a row's cells. */
  protected abstract valuesOf(row: number): unknown[];

  protected get shownLength(): number {
    return this.order?.length ?? this.length;
  }

  protected rowAt(place: number): number {
    return this.order?.[place] ?? place;
  }

  /** Changes with the search and the sort, either of which turns back to the first page. */
  protected get arrangement(): string {
    return JSON.stringify([this.query, this.sort]);
  }

  protected arrange(): void {
    const { sort } = this;
    const words = folded(this.query ?? "")
      .split(/\s+/)
      .filter(Boolean);
    this.order = undefined;
    if (words.length === 0 && !sort) return;
    const matches = (row: number) => {
      const text = folded(this.valuesOf(row).join(" "));
      return words.every((word) => text.includes(word));
    };
    const all = Array.from({ length: this.length }, (_, row) => row);
    this.order = words.length > 0 ? all.filter(matches) : all;
    if (!sort) return;
    const keyed = this.order.map((row) => ({ row, key: sortKey(this.valuesOf(row)[sort.column]) }));
    keyed.sort((a, b) => (sort.isDescending ? compare(b.key, a.key) : compare(a.key, b.key)));
    this.order = keyed.map(({ row }) => row);
  }

  protected showAll(): void {
    [this.#typed, this.query, this.sort, this.order] = ["", undefined, undefined, undefined];
  }

  protected searchBox(label: string): TemplateResult {
    const onInput = (event: Event) => {
      this.#typed = (event.target as HTMLInputElement).value;
      const search = () => {
        this.query = this.#typed;
      };
      clearTimeout(this.#pause);
      if (this.length > LONG) this.#pause = setTimeout(search, TYPING_PAUSE);
      else search();
    };
    const found = this.query?.trim() ? `${count(this.shownLength)} of ${count(this.length)}` : nothing;
    return html`<div class="search"><input type="text" role="searchbox" aria-label="Search ${label}" placeholder="Search"
      autocomplete="off" spellcheck="false" .value=${live(this.#typed)} @input=${onInput}><span role="status">${found}</span></div>`;
  }

  protected direction(column: number): "ascending" | "descending" | undefined {
    if (this.sort?.column !== column) return undefined;
    return this.sort.isDescending ? "descending" : "ascending";
  }

  /** A heading that sorts upwards, then downwards, and then not at all. */
  protected sortButton(column: number, title: string): Content {
    const direction = this.direction(column);
    const next = () => {
      this.sort = direction === "descending" ? undefined : { column, isDescending: direction === "ascending" };
    };
    return html`<button type="button" class="sort ${direction ? `is-${direction}` : ""}" title="Sort by ${title}"
      aria-label="Sort by ${title}${direction ? `, now ${direction}` : ""}" @click=${next}>${title}</button>`;
  }
}
