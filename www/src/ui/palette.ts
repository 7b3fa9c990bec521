// The colors are in styles/tokens.css. A color never carries a meaning alone: give it a texture or a label too.
import { html, nothing, type SVGTemplateResult, svg } from "lit";
import { tooltip } from "./tooltip.js";

/** Ordered so that neighbours differ for color-blind readers as well. */
const SERIES = [
  "blue",
  "orange",
  "green",
  "purple",
  "sky",
  "red",
  "yellow",
  "slate",
  "violet",
  "mint",
  "sand",
  "rose",
] as const;

/** `empty` is for space that nothing uses. Each is a CSS variable, and a class `fill-…` and `stroke-…`. */
export type Hue = (typeof SERIES)[number] | "empty";

export interface Paint {
  hue: Hue;
  texture?: "hatch" | "dots";
}

/** The hue of the n-th series, round and round. */
export const hueOf = (index: number): Hue => SERIES[index % SERIES.length] ?? "blue";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A painted rectangle, with `title` as its tooltip. Text on it takes the class `on-fill`. */
export function block({ x, y, width, height }: Box, { hue, texture }: Paint, title?: string): SVGTemplateResult {
  const [w, h] = [Math.max(0, width), Math.max(0, height)];
  return svg`<rect class="fill-${hue}" x=${x} y=${y} width=${w} height=${h}>${title ? tooltip(title) : nothing}</rect>${
    texture ? svg`<rect class="texture" fill="url(#${texture})" x=${x} y=${y} width=${w} height=${h}></rect>` : nothing
  }`;
}

/** Many boxes of one paint as a single shape, which is far quicker to draw than a block for each. */
export function blocks(boxes: readonly Box[], { hue, texture }: Paint): SVGTemplateResult {
  const path = boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join("");
  return svg`<path class="fill-${hue}" d=${path}></path>${
    texture ? svg`<path class="texture" fill="url(#${texture})" d=${path}></path>` : nothing
  }`;
}

export const patterns = svg`<defs>
  <pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="1.5" height="6"></rect></pattern>
  <pattern id="dots" width="6" height="6" patternUnits="userSpaceOnUse"><circle cx="3" cy="3" r="1"></circle></pattern>
</defs>`;

/** Drawn once in each `<disk-fit>`, for all of its pictures. */
export const textures = html`<svg class="textures" aria-hidden="true">${patterns}</svg>`;
