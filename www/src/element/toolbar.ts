import { html, type TemplateResult } from "lit";
import type { Instance, Kind } from "../api/types.js";
import type { Work } from "../store/work.js";
import { button } from "../ui/parts.js";
import { tabStrip } from "../ui/tabs.js";
import { hasView, TABS, type Tab, viewOf } from "../views/index.js";

import { helpControl } from "./help.js";

export interface Commands {
  showTab(tab: Tab): void;
  showExample(instance: Instance): void;
  take(...files: File[]): void;
  undo(): void;
  redo(): void;
  save(): void;
  share(): void;
  about(): void;
}

const logo = html`<svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
  <path class="fill-accent" d="M2 3h20v5H2zM2 10h14v5H2z"></path><path class="fill-orange" d="M2 17h8v5H2z"></path></svg>`;

/** A disclosure rather than a `select`, in which an arrow key would already load an example. */
function examples(kinds: readonly Kind[], show: Commands["showExample"]): TemplateResult {
  const close = (event: Event, refocus: boolean) => {
    const menu = (event.currentTarget as Element).closest("details");
    menu?.removeAttribute("open");
    if (refocus) menu?.querySelector("summary")?.focus();
  };
  const onFocusOut = (event: FocusEvent) =>
    (event.currentTarget as Element).contains(event.relatedTarget as Node) || close(event, false);
  const entry = ({ title, instance }: { title: string; instance: Instance }) => {
    const choose = (event: Event) => {
      close(event, true);
      show(instance);
    };
    return html`<button type="button" class="menu-item" @click=${choose}>${title}</button>`;
  };
  const section = (kind: Kind) => html`<div role="group" aria-label=${viewOf(kind).title}>
    ${kinds.length > 1 ? html`<div class="group-title" aria-hidden="true">${viewOf(kind).title}</div>` : ""}${viewOf(kind).examples.map(entry)}</div>`;
  return html`<details class="menu" @focusout=${onFocusOut} @keydown=${(event: KeyboardEvent) => event.key === "Escape" && close(event, true)}>
    <summary class="button">Examples</summary><div class="menu-items" tabindex="-1">${kinds.filter(hasView).map(section)}</div></details>`;
}

function openButton(take: Commands["take"]): TemplateResult {
  const choose = (event: Event) => (event.currentTarget as Element).parentElement?.querySelector("input")?.click();
  const onChosen = (event: Event) => {
    const input = event.target as HTMLInputElement;
    take(...(input.files ?? []));
    input.value = "";
  };
  return html`${button("Open", choose, { icon: "open", look: "quiet", name: "Open a file" })}<input type="file" multiple hidden @change=${onChosen}>`;
}

export const historyButtons = (work: Work, commands: Commands): TemplateResult[] => [
  button("Undo", commands.undo, { icon: "undo", look: "icon", disabled: work.past.length === 0 }),
  button("Redo", commands.redo, { icon: "redo", look: "icon", disabled: work.future.length === 0 }),
];

/** Only a page of its own has a heading: an embed must not add to its host's outline. */
export function toolbar(tab: Tab, work: Work, commands: Commands, isPage: boolean): TemplateResult {
  const select = (index: number) => commands.showTab(TABS[index] ?? tab);
  return html`<div class="toolbar" role=${isPage ? "banner" : "none"}>
    ${isPage ? html`<h1 class="brand">${logo}diskfit</h1>` : html`<span class="brand">${logo}diskfit</span>`}
    ${tabStrip({ panel: "work", label: "Models", titles: TABS.map(({ title }) => title), selected: TABS.indexOf(tab), select })}
    <div class="tools">
      ${examples(tab.kinds, commands.showExample)}${openButton(commands.take)}
      <span class="if-wide">${button("Save", commands.save, { icon: "download", look: "quiet", name: "Save as a file" })}</span>
      ${historyButtons(work, commands)}
      ${helpControl(work.recent[0], commands.about)}
      ${button("Share", commands.share, { icon: "share", look: "primary", name: "Share" })}
    </div>
  </div>`;
}
