import { LitElement } from "lit";

/** A part with state of its own. It has no shadow root, so the one style sheet of `<disk-fit>` reaches into it. */
export class Part extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** Registers an element, unless a second copy of the script has done so. */
export function define(name: string, element: new (...given: never[]) => HTMLElement): void {
  if (!customElements.get(name)) customElements.define(name, element as CustomElementConstructor);
}
