// The modules inside the library. The command's build puts cli/modules.ts in the place of this file.
import { compilePacked, type Supply } from "./modules.js";

/** Named once, because the build would inline the text at each mention. */
const packed = DISKFIT_MODULES;

export const compile: Supply = (name) => compilePacked(packed[name] ?? "");
