// The pictures in view as one SVG or PNG that needs no style sheet.
import type { Summary } from "./summary.js";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 20;
const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linejoin"],
  ...["opacity", "paint-order", "text-anchor", "dominant-baseline", "font-size", "font-weight", "visibility"],
];

function create(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** A copy in which each shape carries, as attributes, the styles that the page gave it. */
function withStyles(original: Element): Element {
  const copy = document.createElementNS(SVG, original.localName);
  for (const { name, value } of original.attributes) {
    if (!/^(class|style|tabindex|role|aria-.*|data-.*)$/.test(name)) copy.setAttribute(name, value);
  }
  if (
    original instanceof SVGGeometryElement ||
    original instanceof SVGTextContentElement ||
    original instanceof SVGGElement
  ) {
    const style = getComputedStyle(original);
    for (const name of STYLES) copy.setAttribute(name, style.getPropertyValue(name).replaceAll('"', ""));
  }
  for (const child of original.childNodes) {
    if (child instanceof Element) copy.append(withStyles(child));
    else if (child instanceof Text) copy.append(child.data);
  }
  return copy;
}

export interface Drawing {
  svg: string;
  width: number;
  height: number;
}

/** SVG does not wrap text, so this breaks it between words, but not between a size and its unit. */
function wrapped(text: string, font: string, width: number): string[] {
  const ruler = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  ruler.font = font;
  const lines: string[] = [];
  for (const word of text.split(/ (?!(?:[kKMGTP]i?)?B\b)/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** `root` is the element's top node. The summary goes above the pictures, and the product's name below. */
export function drawingOf(root: Element, { title, lines }: Summary): Drawing {
  const { color: fill, backgroundColor, fontFamily } = getComputedStyle(root);
  const pictures = [...root.querySelectorAll(".picture [data-picture]")].filter((picture) => picture.clientWidth > 0);
  const width = Math.max(400, ...pictures.map((picture) => picture.clientWidth)) + 2 * MARGIN;
  const parts: Element[] = [];
  let y = MARGIN;
  const write = (text: string, size: number, weight: number) => {
    // A little short of the full width, since the viewer's fonts may be wider.
    for (const line of wrapped(text, `${weight} ${size}px ${fontFamily}`, 0.94 * width - 2 * MARGIN)) {
      parts.push(create("text", { x: MARGIN, y: y + size, fill, "font-size": size, "font-weight": weight }, line));
      y += Math.round(1.45 * size);
    }
    y += 4;
  };
  write(title, 22, 650);
  for (const line of lines) write(line, 13, 400);
  y += 12;
  for (const picture of pictures) {
    if (pictures.length > 1) write(picture.getAttribute("aria-label") ?? "", 13, 600);
    const copy = withStyles(picture);
    copy.setAttribute("x", String(MARGIN));
    copy.setAttribute("y", String(y));
    parts.push(copy);
    y += picture.clientHeight + MARGIN;
  }
  write("Made with diskfit", 12, 600);
  y += MARGIN / 2;
  const whole = create("svg", { width, height: y, viewBox: `0 0 ${width} ${y}`, "font-family": fontFamily });
  const textures = [...root.querySelectorAll(".textures defs")].map(withStyles);
  whole.append(
    create("title", {}, title),
    ...textures,
    create("rect", { width, height: y, fill: backgroundColor }),
    ...parts,
  );
  // A name may hold control characters, which XML forbids even when escaped.
  const svg = new XMLSerializer().serializeToString(whole).replace(/[^\P{Cc}\n\t]|\p{Cs}|[\ufffe\uffff]/gu, " ");
  return { svg, width, height: y };
}

export async function pngOf({ svg, width, height }: Drawing): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(2 * width, 2 * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
