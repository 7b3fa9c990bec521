// A handle in a picture, for mouse, touch and keyboard. Every picture that can be dragged uses this one.
import { svg } from "lit";
import type { Content } from "./parts.js";

/** What a key asks for. */
export type Move = "less" | "more" | "much less" | "much more" | "first" | "last";

export interface Knob {
  label: string;
  x: number;
  y: number;
  /** It moves up and down, and up is more. */
  isUpright?: boolean;
  value: number;
  least: number;
  most: number;
  /** The value in words, for screen readers. */
  text: string;
  /** The value after a drag of so many pixels. A drag keeps the function that it began with, and so its scale. */
  dragged(pixels: number): number;
  /** The value after a key, if it has one. */
  moved(move: Move): number | undefined;
  set(value: number): void;
  /** With this, a drag only shows its value, and sets it when it is let go. `undefined` ends the preview. */
  preview?(value: number | undefined): void;
}

/** Bubbles from the picture when a drag begins or ends. Its `detail` says whether one is on. */
export const DRAG_EVENT = "diskfit-drag";
export const isDragOn = (event: Event): boolean => (event as CustomEvent<boolean>).detail;

const MOVES: Readonly<Record<string, Move>> = {
  ArrowLeft: "less",
  ArrowDown: "less",
  ArrowRight: "more",
  ArrowUp: "more",
  PageDown: "much less",
  PageUp: "much more",
  Home: "first",
  End: "last",
};

/** A press that moves less than this is a click, and changes nothing. Coming back this near undoes the drag. */
const SLACK_PIXELS = 4;

function press(event: KeyboardEvent, { moved, set }: Knob): void {
  const move = MOVES[event.key];
  if (!move || event.altKey) return;
  event.preventDefault();
  const value = moved(move);
  if (value !== undefined) set(value);
}

function drag(start: PointerEvent, { isUpright, value: first, dragged, set, preview }: Knob): void {
  if (start.button !== 0 || !start.isPrimary) return;
  const handle = start.currentTarget as SVGElement;
  const picture = handle.closest("diskfit-picture");
  const tell = (detail: boolean) => picture?.dispatchEvent(new CustomEvent(DRAG_EVENT, { detail, bubbles: true }));
  const listening = new AbortController();
  // The document hears the end even if the knob has left the picture by then.
  const on = (name: "pointermove" | "pointerup" | "pointercancel", listener: (event: PointerEvent) => void) =>
    document.addEventListener(name, (event) => event.pointerId === start.pointerId && listener(event), {
      signal: listening.signal,
      capture: true,
    });
  let value = first;
  const end = ({ type }: PointerEvent) => {
    listening.abort();
    if (preview && type === "pointerup" && value !== first) set(value);
    preview?.(undefined);
    tell(false);
  };
  on("pointermove", ({ clientX, clientY }) => {
    const pixels = isUpright ? start.clientY - clientY : clientX - start.clientX;
    const next = Math.abs(pixels) < SLACK_PIXELS ? first : dragged(pixels);
    if (next !== value) (preview ?? set)(next);
    value = next;
  });
  on("pointerup", end);
  on("pointercancel", end);
  // Otherwise the drag would select text.
  start.preventDefault();
  handle.focus({ preventScroll: true });
  handle.setPointerCapture(start.pointerId);
  tell(true);
}

/** Browsers ignore `touch-action` inside an SVG, so this is what keeps a finger on a knob from scrolling the page. */
const holdPage = { handleEvent: (event: Event) => event.preventDefault(), passive: false };

export function knob(spec: Knob): Content {
  const { label, x, y, isUpright, value, least, most, text } = spec;
  return svg`<g class="knob" role="slider" tabindex="0" aria-label=${label} aria-valuenow=${value}
    aria-valuemin=${Math.min(least, value)} aria-valuemax=${Math.max(most, value)} aria-valuetext=${text}
    aria-orientation=${isUpright ? "vertical" : "horizontal"} transform="translate(${x} ${y}) rotate(${isUpright ? 90 : 0})"
    @keydown=${(event: KeyboardEvent) => press(event, spec)} @pointerdown=${(event: PointerEvent) => drag(event, spec)}
    @touchstart=${holdPage}>
    <circle class="reach" r="19"></circle><circle class="grip" r="9"></circle><path d="M-2 -3l-3 3l3 3M2 -3l3 3l-3 3"></path>
  </g>`;
}
