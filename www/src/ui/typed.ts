import { noChange } from "lit";
import { Directive, directive, type PropertyPart } from "lit/directive.js";

/** For each input, the value that its present text stands for. */
const meanings = new WeakMap<Element, string>();

/** Records that what the user typed means `value`, as `1.50` means 1.5. */
export function keepTyped(input: Element, value: string): void {
  meanings.set(input, value);
}

/** After Undo, the caret goes to the end of what changed, and not to the end of a long text. */
function rewrite(input: HTMLInputElement, value: string): void {
  const old = input.value;
  input.value = value;
  if (!input.matches(":focus")) return;
  let same = 0;
  while (same < Math.min(old.length, value.length) && old.at(-1 - same) === value.at(-1 - same)) same++;
  input.setSelectionRange(value.length - same, value.length - same);
}

class Typed extends Directive {
  render(value: string): string {
    return value;
  }

  override update({ element }: PropertyPart, [value]: [string]): typeof noChange {
    const input = element as HTMLInputElement;
    if (meanings.get(input) !== value) {
      meanings.delete(input);
      if (input.value !== value) rewrite(input, value);
    }
    return noChange;
  }
}

/** For `.value=${typed(text)}`: shows the value, but never rewrites text that already means it. */
export const typed = directive(Typed);
