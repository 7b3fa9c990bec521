// A host page may switch themes in any way, so the element goes by the color of the text around it.

/** Red, green and blue. A canvas understands any syntax, but is slow to set up, so the usual one is read here. */
function channelsOf(color: string): Iterable<number> {
  if (color.startsWith("rgb")) return color.match(/[\d.]+/g)?.map(Number) ?? [];
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!context) return [];
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  return context.getImageData(0, 0, 1, 1).data;
}

/** Whether the element has inherited light text. */
export function isOnDarkPage(element: Element): boolean {
  const [red = 0, green = 0, blue = 0] = channelsOf(getComputedStyle(element).color);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140;
}

/** Calls `changed` whenever the page's theme may have changed. */
export function watchTheme(changed: () => void, signal: AbortSignal): void {
  const roots: unknown[] = [document.documentElement, document.body];
  const observer = new MutationObserver(changed);
  for (const root of roots) if (root instanceof Node) observer.observe(root, { attributes: true });
  signal.addEventListener("abort", () => observer.disconnect());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", changed, { signal });
  document.addEventListener("transitionend", (event) => roots.includes(event.target) && changed(), { signal });
}
