// The element as other programs see it. These are the types of `diskfit/element`.
import type { Instance, Solved } from "../api/types.js";

/** Fired, bubbling and composed, after each result is drawn. */
export type DiskfitResultEvent = CustomEvent<Solved>;

/** `<disk-fit>`. Its attributes are `text`, `link`, `src`, `mode`, `panel`, `caption`, `theme`, `playground` and `page`. */
export interface DiskFitElement extends HTMLElement {
  /** The instance in view. Setting it shows another. */
  instance: Instance;
}

declare global {
  interface HTMLElementTagNameMap {
    "disk-fit": DiskFitElement;
  }
  interface GlobalEventHandlersEventMap {
    "diskfit-result": DiskfitResultEvent;
  }
}
