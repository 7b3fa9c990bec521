// Filled in by scripts/bundle.js.

/** Each module, gzipped and in base64. Only the library holds this. */
declare const DISKFIT_MODULES: Record<string, string>;
/** The name in the site of each part's file, which has a hash in it. */
declare const DISKFIT_FILES: Record<string, string>;
/** The key of the global symbol under which parts are kept. Each build has its own. */
declare const DISKFIT_SHELF: string;
/** Which of the site's scripts this is. */
declare const DISKFIT_SCRIPT: "page" | "embed" | "diskfit";
/** The source of api/worker.ts. */
declare const DISKFIT_WORKER: string;
/** styles/index.css and all that it imports. */
declare const DISKFIT_STYLES: string;
declare const DISKFIT_VERSION: string;

declare module "*.txt" {
  const text: string;
  export default text;
}

/** Every file outside views/ that a view imports, by the name under which the view's script asks for it. */
declare module "diskfit:shared" {
  export const shared: Record<string, () => unknown>;
}
