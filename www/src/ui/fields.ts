// Labelled inputs. None refuses its text: whatever is typed goes into the instance, and Rust's refusal comes back.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { binaryBytes } from "./format.js";
import type { Content } from "./parts.js";
import { keepTyped, typed } from "./typed.js";

/** One value that a field edits. */
export interface Binding {
  /** Unique in the tab. */
  path: string;
  value: unknown;
  /** Why the value was refused. */
  error?: string;
  /** Is told the label of a refused field, so that the message can name it as the screen does. */
  labelled?(label: string): void;
  /** `undefined` removes the value. */
  set(value: unknown): void;
}

export interface FieldOptions {
  /** Shown under the field: how it was read, or what it is for. */
  hint?: Content;
  /** Makes the field optional: it shows this when empty, and emptying it removes the value. */
  placeholder?: string;
  /** Keeps the label for screen readers only, as in a row under a heading. */
  bare?: boolean;
}

const textOf = (value: unknown): string => (value === undefined || value === null ? "" : String(value));
const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;

/** The label, the control with the id `binding.path`, and the error or hint. */
export function field(label: string, binding: Binding, options: FieldOptions, control: Content): TemplateResult {
  const message = binding.error ?? options.hint;
  binding.labelled?.(label);
  return html`<div class="field ${binding.error ? "is-invalid" : ""}">
    <label for=${binding.path} class=${options.bare ? "unseen" : ""}>${label}</label>${control}
    ${message ? html`<div id="${binding.path}-message" class="message">${message}</div>` : nothing}
  </div>`;
}

/** `parse` gives the value for a text, and `shown` the text for a value. */
function input(
  binding: Binding,
  options: FieldOptions,
  mode: "text" | "decimal",
  parse: (text: string, event: Event) => unknown,
  shown: (value: unknown) => string = textOf,
): TemplateResult {
  const onInput = (event: Event) => {
    const text = inputOf(event).value;
    const value = text.trim() === "" && options.placeholder !== undefined ? undefined : parse(text, event);
    keepTyped(inputOf(event), shown(value));
    binding.set(value);
  };
  return html`<input id=${binding.path} type="text" inputmode=${mode} autocomplete="off" autocapitalize="off" spellcheck="false"
    placeholder=${options.placeholder ?? nothing} aria-invalid=${binding.error ? "true" : nothing}
    aria-describedby=${binding.error || options.hint ? `${binding.path}-message` : nothing}
    .value=${typed(shown(binding.value))} @input=${onInput}>`;
}

export const textField = (label: string, binding: Binding, options: FieldOptions = {}): TemplateResult =>
  field(label, binding, options, input(binding, options, "text", String));

/** A number, or else the text as it is. `1,500` and `1.000` stay text, since they have two readings. */
function numberIn(text: string): number | string {
  const plain = text
    .trim()
    .replace(/^\d{1,3}(?:(?:[ _']\d{3})+|(?:,\d{3}){2,})$/, (digits) => digits.replace(/\D/g, ""));
  if (/^[1-9]\d{0,2}\.000$/.test(plain)) return text;
  const value = Number(plain.replace(/^(\d+),(\d{1,2}|\d{4,})$|^(0),(\d+)$/, "$1$3.$2$4"));
  return /^-?[\d.,]+(e-?\d+)?$/i.test(plain) && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : text;
}

export const numberField = (label: string, binding: Binding, options: FieldOptions = {}): TemplateResult =>
  field(label, binding, options, input(binding, options, "decimal", numberIn));

/** Shows a fraction as a percentage. */
export function percentField(label: string, binding: Binding, options: FieldOptions = {}): TemplateResult {
  const scale = (value: unknown, by: number) =>
    typeof value === "number" ? Number((value * by).toPrecision(12)) : value;
  const control = input(
    binding,
    options,
    "decimal",
    (text) => scale(numberIn(text.replace(/%\s*$/, "")), 0.01),
    (value) => textOf(scale(value, 100)),
  );
  return field(`${label} (%)`, binding, options, control);
}

const UNITS = ["B", "kB", "MB", "GB", "TB", "KiB", "MiB", "GiB", "TiB"];

export interface SizeOptions extends FieldOptions {
  /** The menu's choice while the field is empty. */
  unit?: string;
  /** Shows a number of bytes, as from a paste, rounded to a handy unit. It stays exact until it is edited. */
  approximate?: boolean;
}

/** An amount and one of the menu's units. Any other text, such as `4T` or `rest`, is all amount and has no unit. */
function splitSize(value: unknown, approximate = false): { amount: string; unit?: string } {
  const text = approximate && typeof value === "number" ? binaryBytes(value).replace(",", "") : textOf(value);
  const [, amount = "", unit = ""] = /^([^a-z%]*?)\s?([a-z]*)$/i.exec(text) ?? [];
  if (UNITS.includes(unit)) return { amount, unit };
  return { amount: text, unit: amount && !unit ? "B" : undefined };
}

/** An amount with a menu of units. A unit typed after the amount wins. */
export function sizeField(label: string, binding: Binding, options: SizeOptions = {}): TemplateResult {
  const { amount, unit } = splitSize(binding.value, options.approximate);
  const usual = options.unit ?? "GiB";
  const sizeIn = (text: string, chosen: string) => (/[a-z%]/i.test(text) ? text : `${text.trim()} ${chosen}`);
  // An event can come before the last edit has been drawn, so the handlers go by what the controls hold.
  const partsOf = ({ target }: Event) => {
    const box = (target as Element).closest(".size") as Element;
    return {
      text: box.querySelector("input") as HTMLInputElement,
      menu: box.querySelector("select") as HTMLSelectElement,
    };
  };
  const onUnit = (event: Event) => {
    const { text, menu } = partsOf(event);
    binding.set(sizeIn(text.value.replace(/[a-z%].*/i, ""), menu.value));
  };
  // Once the typed unit has moved to the menu, the text need not repeat it.
  const tidy = (event: Event) => {
    const { text } = partsOf(event);
    if (event.target === text) text.value = splitSize(text.value).amount;
  };
  const control = html`<div class="size" @focusout=${tidy}>
    ${input(
      binding,
      options,
      "text",
      (text, event) => sizeIn(text, partsOf(event).menu.value || usual),
      (value) => splitSize(value, options.approximate).amount,
    )}
    <select aria-label="${label}: unit" @change=${onUnit}>
      ${amount && !unit ? html`<option value="" .selected=${true} disabled>–</option>` : nothing}
      ${UNITS.map((name) => html`<option .selected=${live(name === (unit ?? (amount ? "" : usual)))}>${name}</option>`)}
    </select>
  </div>`;
  return field(label, binding, options, control);
}

/** A size, a percentage or a word, with no room for a menu. A bare number is in GiB, and says so once it is left. */
export function amountField(label: string, binding: Binding, options: FieldOptions = {}): TemplateResult {
  // A longer number is not GiB of any disk, and is left to mean bytes.
  const withUnit = (text: string) => (/^\s*\+?\d{1,6}([.,]\d{1,2})?\s*$/.test(text) ? `${text.trim()} GiB` : text);
  const shown = (value: unknown) => (withUnit(textOf(value)) === textOf(value) ? textOf(value) : `${value} B`);
  const tidy = (event: Event) => {
    inputOf(event).value = withUnit(inputOf(event).value);
  };
  return field(
    label,
    binding,
    options,
    html`<div @focusout=${tidy}>${input(binding, options, "text", withUnit, shown)}</div>`,
  );
}

export type Choices<T = unknown> = readonly (readonly [value: T, text: string])[];

/** An absent value selects the choice whose value is `undefined`, or else `fallback`, or else the first. */
export function selectField(
  label: string,
  binding: Binding,
  choices: Choices,
  options: FieldOptions & { fallback?: unknown } = {},
): TemplateResult {
  const value = binding.value ?? options.fallback;
  const selected = Math.max(
    0,
    choices.findIndex(([choice]) => choice === value),
  );
  const onChange = (event: Event) => binding.set(choices[(event.target as HTMLSelectElement).selectedIndex]?.[0]);
  const control = html`<select id=${binding.path} aria-invalid=${binding.error ? "true" : nothing}
    aria-describedby=${binding.error || options.hint ? `${binding.path}-message` : nothing} @change=${onChange}>
    ${choices.map(([choice, text], i) => html`<option value=${textOf(choice)} .selected=${live(i === selected)}>${text}</option>`)}
  </select>`;
  return field(label, binding, options, control);
}

/** `fallback` is what an absent value means; choosing it removes the value. `name` is for screen readers. */
export function checkField(label: string, binding: Binding, fallback = false, name?: string): TemplateResult {
  const onChange = (event: Event) => binding.set(inputOf(event).checked === fallback ? undefined : !fallback);
  return html`<label class="check"><input type="checkbox" aria-label=${name ?? nothing}
    .checked=${live(Boolean(binding.value ?? fallback))} @change=${onChange}>${label}</label>`;
}

/** Fields side by side, wrapping where they must. */
export const fieldRow = (...fields: Content[]): TemplateResult => html`<div class="field-row">${fields}</div>`;
