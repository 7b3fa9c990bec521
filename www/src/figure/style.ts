// The page's own style rules for a standalone SVG. Colors are written out, since many converters know no CSS variables.
import { STYLES } from "../element/styles.js";

export const THEMES = ["auto", "light", "dark"] as const;
/** `auto` follows the reader's own. */
export type Theme = (typeof THEMES)[number];

const PAINTS = /^(fill|stroke|opacity|paint-order|font-size|font-weight)/;
const OWN = ".sheet{fill:var(--page)}text.is-error{fill:var(--error)}text.is-warning{fill:var(--warning)}";

// The bundler has flattened the rules, so only at-rules nest.
const sheet = STYLES.replace(/\/\*.*?\*\//gs, "") + OWN;

const rulesIn = (css: string) =>
  [...css.matchAll(/([^{}]+)\{([^{}]*)\}/g)].map(([, selector = "", body = ""]) => ({
    selector: selector.trim(),
    declarations: body.split(";").map((declaration) => declaration.trim()),
  }));

function channelsOf(hex: string): number[] {
  const digits = hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

function mixed(_: string, first: string, percent: string, second: string): string {
  const [share, others] = [Number(percent) / 100, channelsOf(second)];
  return `rgb(${channelsOf(first).map((channel, i) => Math.round(share * channel + (1 - share) * (others[i] ?? 0)))})`;
}

function resolved(css: string, roots: string[]): string {
  const declarations = roots.flatMap((root) =>
    rulesIn(sheet).flatMap(({ selector, declarations }) => (selector === root ? declarations : [])),
  );
  const tokens = new Map(declarations.map((declaration) => declaration.split(/:\s*/) as [string, string]));
  return css
    .replace(/var\((--[\w-]+)\)/g, (_, name) => tokens.get(name) ?? "none")
    .replace(/color-mix\(in srgb,\s*(#\w+) (\d+)%,\s*(#\w+)\)/g, mixed);
}

/** The rules that the markup's classes need. */
export function styleFor(markup: string, theme: Theme): string {
  const classes = new Set([...markup.matchAll(/ class="([^"]*)"/g)].flatMap(([, names = ""]) => names.split(" ")));
  const isUsed = (selector: string) =>
    /^(\.|text\b|pattern)/.test(selector) &&
    !/:hover|:focus/.test(selector) &&
    [...selector.replace(/:not\(.*?\)/g, "").matchAll(/\.([\w-]+)/g)].every(([, name = ""]) => classes.has(name));
  const css = rulesIn(sheet.replace(/@[^{]+\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}/g, ""))
    .map(({ selector, declarations }) => [
      selector
        .split(/,\s*(?![^(]*\))/)
        .filter(isUsed)
        .join(),
      declarations.filter((declaration) => PAINTS.test(declaration)).join(";"),
    ])
    .flatMap(([selector, body]) => (selector && body ? [`${selector}{${body}}`] : []))
    .join("");
  const [light, dark] = [resolved(css, [".root"]), resolved(css, [".root", ".root.is-dark"])];
  return { light, dark, auto: `${light}@media screen and (prefers-color-scheme:dark){${dark}}` }[theme];
}
