// From the image that `diskfit --render` puts inside an element to the live figure, without moving the page about.

/** The layout shift that all figures together may still cause. Under 0.1 counts as good, and the host needs some. */
let allowance = 0.05;

/** The picture that stands in for the figure, if the element has one. */
export const imageIn = (element: Element): HTMLImageElement | null => element.querySelector("img");

/** Resolves once nothing in `root` is waiting for an answer. Pictures that need one come a little after the result. */
export async function whenDrawn(root: ParentNode): Promise<void> {
  for (let waits = 0; waits < 2 || (waits < 200 && root.querySelector('[aria-busy="true"]')); waits++) {
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
}

/** Whether the element may take this height unasked. */
function mayResize(element: Element, height: number): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  // The browser makes up for a change above the window by scrolling.
  if (bottom <= 0 && CSS.supports("overflow-anchor", "auto")) return true;
  // As browsers score it: the share of the window that moves, times how far it moves.
  const share = 1 - Math.max(0, Math.min(bottom, top + height, innerHeight)) / innerHeight;
  const shift = share * Math.min(1, Math.abs(top + height - bottom) / Math.max(innerWidth, innerHeight));
  if (shift > allowance) return false;
  allowance -= shift;
  return true;
}

/** With none of these, the live figure has its own height. The reader's first touch leads to that. */
export interface Handover {
  /** The image's height, which the live figure keeps. */
  height?: number;
  /** Its lower part is hidden. */
  isCut?: boolean;
  /** The image stays, because the part that would be hidden includes the picture. */
  isPutOff?: boolean;
}

/** `live` is the figure, laid out but unseen. */
export function handoverOf(element: Element, live: Element): Handover {
  const [height, needed] = [element.clientHeight, live.scrollHeight];
  if (mayResize(element, needed)) return {};
  const end = [...live.querySelectorAll("[data-picture]")].at(-1)?.getBoundingClientRect().bottom ?? 0;
  return end - live.getBoundingClientRect().top > height ? { isPutOff: true } : { height, isCut: needed > height };
}
