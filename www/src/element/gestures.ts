// Pasting, dropping and keys.
import { looksLikeLink } from "../api/link.js";
import { type CellPaste, cellAt } from "../ui/rows-fill.js";

interface Actions {
  take(...contents: (string | File | CellPaste)[]): void;
  undo(): void;
  redo(): void;
}

const originOf = (event: Event): unknown => event.composedPath()[0];

/** Listens on `target`: the document for a page of its own, and only the element for an embed. */
export function listen(target: Document | HTMLElement, actions: Actions, signal: AbortSignal): void {
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ) => target.addEventListener(name, listener as EventListener, { signal });

  on("paste", (event) => {
    const origin = originOf(event);
    const text = event.clipboardData?.getData("text/plain") ?? "";
    // Spreadsheets offer a picture of the cells as well, so text comes first.
    const contents = text.trim() ? [text] : [...(event.clipboardData?.files ?? [])];
    const hasCells = /[\n\r\t]/.test(text.trim());
    const isInstance = /:\/\/|^\{/.test(text.trim()) || looksLikeLink(text);
    const staysPut =
      origin instanceof HTMLTextAreaElement
        ? text.length < 100_000
        : origin instanceof HTMLInputElement && origin.type === "text" && !hasCells && !isInstance;
    if (staysPut || contents.length === 0) return;
    event.preventDefault();
    // A column of addresses is rows like any other.
    const cell = hasCells && !looksLikeLink(text) ? cellAt(origin) : undefined;
    if (cell) actions.take({ text, cell });
    else actions.take(...contents);
  });

  on("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  on("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    actions.take(...event.dataTransfer.files);
  });

  on("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    // A search is no part of the work, so the browser undoes that.
    const origin = originOf(event);
    if (origin instanceof Element && origin.matches('[role="searchbox"]')) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) actions.redo();
    else actions.undo();
  });

  // Documentation sites turn the page on arrows and letters, and cannot see that a shadow root's field has the focus.
  for (const name of ["keydown", "keypress", "keyup"] as const) {
    on(name, (event) => {
      const origin = originOf(event);
      const isField = origin instanceof Element && origin.matches("input, textarea, select");
      const isOurs = isField ? !/^(Tab|Escape)$/.test(event.key) : /^(Arrow.*|Home|End|Enter| )$/.test(event.key);
      if (isOurs || event.defaultPrevented) event.stopPropagation();
    });
  }
}
