import { isSupported, Unsupported } from "./support.js";

// The bundler runs a required file only when it is reached. An import would run first, and fail in an old browser.
const element = (): CustomElementConstructor => require("./disk-fit.js").DiskFit;

if (!customElements.get("disk-fit")) customElements.define("disk-fit", isSupported() ? element() : Unsupported);
