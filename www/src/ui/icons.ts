import { html, type TemplateResult } from "lit";

/** Outlines on a 16 by 16 grid. */
const PATHS = {
  add: "M8 3v10M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  undo: "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7",
  redo: "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3v10M10.5 3v10",
  back: "M10 3L5 8l5 5",
  forward: "M6 3l5 5-5 5",
  download: "M8 2v8M5 7l3 3 3-3M3 13h10",
  open: "M2 13V3h4l2 2h6v8z",
  share: "M8 10V2M5 5l3-3 3 3M3 8v5h10V8",
  about: "M8 14A6 6 0 108 2a6 6 0 000 12zM8 7.5V11M8 5v.2",
  copy: "M6 6h7v7H6zM10 6V3H3v7h3",
};

export type Icon = keyof typeof PATHS;

export const icon = (name: Icon): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
