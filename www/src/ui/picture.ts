import { html, nothing, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import { define, Part } from "./define.js";
import { DRAG_EVENT, isDragOn } from "./knob.js";
import { block, type Paint } from "./palette.js";
import type { Content } from "./parts.js";

export interface LegendItem extends Paint {
  label: string;
  /** For a line, in place of a swatch: its `stroke-dasharray`, or "none". */
  dashes?: string;
}

/** Gives back its value, except while a knob is dragged: then it gives the value from before. Call it once in a drawing. */
export type Steady = <T>(value: T) => T;

export interface Picture {
  /** What it shows, for screen readers and as the title of a saved copy. */
  label: string;
  /** Drawn inside the SVG, so that a saved copy has it. */
  legend?: readonly LegendItem[];
  /** Set it if the picture has parts that take the focus. */
  interactive?: boolean;
  /** Draws at the real width in pixels, so that text is the same size on every screen. */
  draw(width: number, steady: Steady): { height: number; body: Content };
}

/** The room to allow for a label, which is 12 px high. */
export const textWidth = (text: string): number => text.length * 6.7;

function legendAt(items: readonly LegendItem[], top: number, width: number): { height: number; body: Content } {
  let [x, y] = [0, top + 12];
  const body = items.map((item): SVGTemplateResult => {
    const mark = item.dashes ? 24 : 12;
    const room = mark + 12 + textWidth(item.label);
    if (x > 0 && x + room > width) [x, y] = [0, y + 20];
    const left = x;
    x += room + 12;
    const key = item.dashes
      ? svg`<path class="line stroke-${item.hue}" stroke-dasharray=${item.dashes} d="M${left} ${y + 6}h${mark}"></path>`
      : block({ x: left, y, width: mark, height: 12 }, item);
    return svg`${key}<text class="muted" x=${left + mark + 6} y=${y + 10}>${item.label}</text>`;
  });
  return { height: items.length > 0 ? y + 16 : top, body };
}

/** The picture with its legend. */
export function drawn(
  { legend = [], draw }: Picture,
  width: number,
  steady: Steady = (value) => value,
): { height: number; body: Content } {
  const drawing = draw(width, steady);
  const { height, body } = legendAt(legend, drawing.height, width);
  return { height, body: [drawing.body, body] };
}

class PictureFrame extends Part {
  static override properties = { picture: {}, width: { state: true }, isDragged: { state: true } };
  declare picture: Picture;
  declare width: number;
  declare isDragged: boolean;
  #steadied: unknown;
  // A redraw changes the height, which inside the callback would count as a resize loop.
  readonly #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#measure()));

  constructor() {
    super();
    this.addEventListener(DRAG_EVENT, (event) => {
      this.isDragged = isDragOn(event);
    });
  }

  #steady<T>(value: T): T {
    if (!this.isDragged) this.#steadied = value;
    return this.#steadied as T;
  }

  #measure(): void {
    this.width = this.clientWidth || this.width;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  override willUpdate(): void {
    if (!this.width) this.#measure();
  }

  override render(): Content {
    if (!this.width) return nothing;
    const { label, interactive } = this.picture;
    const { height, body } = drawn(this.picture, this.width, (value) => this.#steady(value));
    return html`<svg data-picture role=${interactive ? "group" : "img"} aria-label=${label} width=${this.width} height=${height}
      viewBox="0 0 ${this.width} ${height}">${body}</svg>`;
  }
}
define("diskfit-picture", PictureFrame);

/** An SVG that follows the width it is given. */
export const picture = (spec: Picture): TemplateResult => html`<diskfit-picture .picture=${spec}></diskfit-picture>`;
