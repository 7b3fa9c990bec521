// The pictures in view as one SVG or PNG that needs no style sheet.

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

/** `root` is the element's top node, and `title` goes above the pictures. */
export function drawingOf(root: Element, title: string): Drawing {
  const { color: fill, backgroundColor, fontFamily } = getComputedStyle(root);
  const pictures = [...root.querySelectorAll(".picture [data-picture]")].filter((picture) => picture.clientWidth > 0);
  const parts: Element[] = [
    create("text", { x: MARGIN, y: MARGIN + 16, fill, "font-size": 18, "font-weight": 600 }, title),
  ];
  let y = MARGIN + 36;
  for (const picture of pictures) {
    if (pictures.length > 1) {
      parts.push(
        create("text", { x: MARGIN, y: y + 12, fill, "font-size": 13 }, picture.getAttribute("aria-label") ?? ""),
      );
      y += 20;
    }
    const copy = withStyles(picture);
    copy.setAttribute("x", String(MARGIN));
    copy.setAttribute("y", String(y));
    parts.push(copy);
    y += picture.clientHeight + MARGIN;
  }
  const width = Math.max(title.length * 10, ...pictures.map((picture) => picture.clientWidth)) + 2 * MARGIN;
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
