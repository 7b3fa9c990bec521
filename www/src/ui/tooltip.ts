import { svg } from "lit";
import type { Content } from "./parts.js";

/** For a shape in a picture. Use no `<title>` of your own: lit's server renderer cannot fill one. */
export const tooltip = (text: string): Content => svg`<title>${text}</title>`;
