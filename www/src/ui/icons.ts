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
  help: "M8 14.5a6.5 6.5 0 100-13 6.5 6.5 0 000 13zM6.2 6.4a1.8 1.8 0 113 1.4C8.5 8.3 8 8.6 8 9.3M8 11.4v.2",
  pin: "M5.5 2h5M6.5 2v4L4 9.5h8L9.5 6V2M8 9.5V14",
  copy: "M6 6h7v7H6zM10 6V3H3v7h3",
};

export type Icon = keyof typeof PATHS;

export const icon = (name: Icon): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
