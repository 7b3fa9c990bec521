// Filled in by scripts/bundle.js.

/** The site's own page fetches the module. Every other bundle holds it, so that no host, path or bundler can break it. */
declare const DISKFIT_MODULE: { url: string } | { packed: string };
/** The module for workbooks and old code pages, packed likewise. Only the library and the command hold it. */
declare const DISKFIT_SHEETS: string;
/** The script in the site that holds that module for the element. */
declare const DISKFIT_SHEETS_FILE: string;
/** The source of api/worker.ts. */
declare const DISKFIT_WORKER: string;
/** styles/index.css and all that it imports. */
declare const DISKFIT_STYLES: string;
declare const DISKFIT_VERSION: string;
