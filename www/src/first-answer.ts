// From the first answer, which the build drew into index.html, to the live page. What the visitor did meanwhile is kept.
import "./first-visit.js";

/** Both pages have these in the same order. */
const CONTROLS = "input, select, textarea, button, a, summary";

type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const isField = (control: Element): control is Field => control.matches("input:not([type=file]), select, textarea");

/** Does to a live control what was done to the drawn one. */
function repeat(drawn: HTMLElement, live: HTMLElement): void {
  if (drawn.matches("details[open] > summary")) live.closest("details")?.setAttribute("open", "");
  if (drawn.matches(":checked") !== live.matches(":checked")) live.click();
  if (!isField(drawn) || !isField(live) || drawn.value === live.value) return;
  live.value = drawn.value;
  // Text in the paste box is read at once, as a paste is.
  live.dispatchEvent(new InputEvent("input", { inputType: "insertFromPaste", bubbles: true }));
  live.dispatchEvent(new Event("change", { bubbles: true }));
}

function handOver(drawn: Element, live: ParentNode): void {
  const controlsOf = (page: ParentNode) => [...page.querySelectorAll<HTMLElement>(CONTROLS)];
  const [before, after, focused] = [controlsOf(drawn), controlsOf(live), document.activeElement];
  const liveOf = (control?: Element | null) => after[before.indexOf(control as HTMLElement)];
  const { selectionStart = null, selectionEnd = null } = focused as Partial<HTMLInputElement>;
  drawn.remove();
  for (const [i, control] of before.entries()) if (after[i]) repeat(control, after[i]);
  const field = liveOf(focused) as HTMLInputElement | undefined;
  field?.focus({ preventScroll: true });
  if (selectionStart !== null) field?.setSelectionRange(selectionStart, selectionEnd);
  liveOf(drawn.querySelector("[data-pressed]"))?.click();
}

/** The drawn page gives way to the first result, or to any message that comes before one. */
export function replaceFirstAnswer(): void {
  const [drawn, element] = [document.querySelector(".first-answer"), document.querySelector("disk-fit")];
  if (!drawn || !element) return;

  customElements.whenDefined("disk-fit").then(() => {
    const live = element.shadowRoot as ShadowRoot;
    const check = () => {
      const hasAnswer = live.querySelector("[data-picture]");
      if (!hasAnswer && !live.querySelector("[role=alert]:not(:empty)")) return;
      changes.disconnect();
      // A paste may have led to another pool already, whose controls are not the drawn ones.
      if (hasAnswer && !live.querySelector(".notice:not(:empty)")) handOver(drawn, live);
      else drawn.remove();
    };
    const changes = new MutationObserver(check);
    changes.observe(live, { childList: true, subtree: true });
    check();
  });
}
