import { html, type TemplateResult } from "lit";
import { button, type Content } from "../ui/parts.js";

/** A modal dialog that closes on its button, on Escape and on a click outside it. */
export function dialog(title: string, content: Content): TemplateResult {
  const close = (event: Event) => (event.currentTarget as Element).closest("dialog")?.close();
  const onClick = (event: Event) => event.target === event.currentTarget && close(event);
  return html`<dialog aria-label=${title} @click=${onClick}><div class="stack">
    <div class="dialog-title"><span>${title}</span>${button("Close", close, { icon: "close", look: "icon" })}</div>
    ${content}
  </div></dialog>`;
}
