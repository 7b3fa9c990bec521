// Small pieces that every tab uses.
import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { type Icon, icon } from "./icons.js";

/** Anything that lit can draw. Strings are always drawn as text. */
export type Content = unknown;

export interface ButtonOptions {
  icon?: Icon;
  /** `quiet` has no border; `icon` shows the icon alone and keeps the label for screen readers and tooltips. */
  look?: "primary" | "quiet" | "icon";
  /** A fuller name for screen readers, where several buttons share a label. */
  name?: string;
  disabled?: boolean;
}

export function button(
  label: string,
  action: (event: MouseEvent) => void,
  options: ButtonOptions = {},
): TemplateResult {
  const iconOnly = options.look === "icon";
  // A `disabled` button would drop the keyboard's focus when pressing it disables it.
  return html`<button type="button" class="button ${options.look ? `is-${options.look}` : ""}"
    aria-label=${options.name ?? (iconOnly ? label : nothing)} title=${iconOnly ? label : nothing}
    aria-disabled=${options.disabled ? "true" : nothing} @click=${(event: MouseEvent) => options.disabled || action(event)}
    >${options.icon && icon(options.icon)}${iconOnly ? nothing : html`<span>${label}</span>`}</button>`;
}

/** Controls side by side, wrapping where they must. */
export const actions = (...controls: Content[]): TemplateResult => html`<div class="actions">${controls}</div>`;

const MARKS = { info: "i", good: "✓", warning: "!", error: "!" };
export type Tone = keyof typeof MARKS;

export const note = (tone: Tone, content: Content): TemplateResult =>
  html`<div class="note is-${tone}"><span class="mark" role="img" aria-label=${tone}>${MARKS[tone]}</span><div>${content}</div></div>`;

/** A short verdict, for a table cell or beside a figure. */
export const badge = (tone: Tone, text: string): TemplateResult => html`<span class="badge is-${tone}">${text}</span>`;

/** Small print. */
export const hint = (content: Content): TemplateResult => html`<p class="hint">${content}</p>`;

/** A titled group of controls or results. */
export const group = (title: string, content: Content): TemplateResult =>
  html`<div class="group" role="group" aria-label=${title}><div class="group-title" aria-hidden="true">${title}</div>${content}</div>`;

/** A fold may be drawn long after its stage, so it tells the stage, which knows whether it was open. */
const announceFold = (fold?: Element): void =>
  queueMicrotask(() => fold?.dispatchEvent(new Event("diskfit-fold", { bubbles: true })));

/** Detail on demand. A link says which folds are open, by their `name`. */
export const more = (summary: string, content: Content, name = summary): TemplateResult =>
  html`<details class="more" data-fold=${name} ${ref((fold) => announceFold(fold))}><summary>${summary}</summary><div class="stack">${content}</div></details>`;

export interface Fact {
  label: string;
  value: Content;
  detail?: Content;
}

/** A few labelled figures in a row. */
export const facts = (items: readonly Fact[]): TemplateResult =>
  html`<dl class="facts">${items.map(
    ({ label, value, detail }) =>
      html`<div><dt>${label}</dt><dd>${value}</dd>${detail ? html`<dd class="hint">${detail}</dd>` : nothing}</div>`,
  )}</dl>`;

/** A few exclusive choices, all in view. */
export function segmented<T>(
  label: string,
  options: readonly (readonly [T, string])[],
  value: T,
  choose: (value: T) => void,
): TemplateResult {
  return html`<div class="segmented" role="group" aria-label=${label}>${options.map(
    ([option, text]) =>
      html`<button type="button" aria-pressed=${option === value} @click=${() => choose(option)}>${text}</button>`,
  )}</div>`;
}
