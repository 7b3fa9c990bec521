// The oldest browsers, and what an older one is told. scripts/esbuild.js builds for the same three.

const OLDEST = "Chrome or Edge 111, Firefox 115 or Safari 16.4";

/** A module whose one function makes a vector, so that only an engine with SIMD accepts it. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

export function isSupported(): boolean {
  try {
    return (
      "toSorted" in Array.prototype &&
      CSS.supports("color", "color-mix(in srgb, red, blue)") &&
      Boolean(new DecompressionStream("deflate-raw")) &&
      WebAssembly.validate(Uint8Array.from(SIMD_PROBE))
    );
  } catch {
    return false;
  }
}

/** Stands in for the playground. */
export class Unsupported extends HTMLElement {
  constructor() {
    super();
    const sentence = document.createElement("p");
    sentence.setAttribute("role", "alert");
    sentence.textContent = `diskfit needs a newer browser, with WebAssembly turned on: ${OLDEST}, or later.`;
    this.attachShadow({ mode: "open" }).append(sentence);
  }
}
