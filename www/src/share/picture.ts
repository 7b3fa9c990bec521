// A still as a file to save.
import { render, type TemplateResult } from "lit";
import { type Sheet, sheetOf, USUAL_WIDTH } from "../figure/sheet.js";
import type { Still } from "../figure/still.js";

function markupOf(template: TemplateResult): string {
  const holder = document.createDocumentFragment();
  render(template, holder);
  return new XMLSerializer().serializeToString(holder);
}

/** In the theme that `root`, the element's top node, has now. */
export const svgOf = (still: Still, root: Element | null): Sheet =>
  sheetOf(still, { width: USUAL_WIDTH, theme: root?.matches(".is-dark") ? "dark" : "light" }, markupOf);

export async function pngOf({ svg, width, height }: Sheet): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(2 * width, 2 * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
