import { html, type TemplateResult } from "lit";

export interface TabStrip {
  /** The id of the element that the tabs control. */
  panel: string;
  label: string;
  titles: readonly string[];
  selected: number;
  select(index: number): void;
}

/** A row of tabs with the usual keys: arrows, Home and End. */
export function tabStrip({ panel, label, titles, selected, select }: TabStrip): TemplateResult {
  const onKey = (event: KeyboardEvent) => {
    const moves: Record<string, number> = { ArrowLeft: selected - 1, ArrowRight: selected + 1, Home: 0, End: -1 };
    const move = moves[event.key];
    if (move === undefined || event.altKey) return;
    event.preventDefault();
    const index = (move + titles.length) % titles.length;
    select(index);
    (event.currentTarget as Element).querySelectorAll("button")[index]?.focus();
  };
  return html`<div class="tabs" role="tablist" aria-label=${label} @keydown=${onKey}>${titles.map(
    (title, i) => html`<button type="button" role="tab" aria-selected=${i === selected} aria-controls=${panel}
      tabindex=${i === selected ? 0 : -1} @click=${() => select(i)}>${title}</button>`,
  )}</div>`;
}
