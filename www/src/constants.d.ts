// Filled in by scripts/bundle.js. Inlining them makes each bundle one file, which no host, path or bundler can break.

/** The WebAssembly module, packed with LZMA and in base64. */
declare const DISKFIT_MODULE: string;
/** The source of api/worker.ts. */
declare const DISKFIT_WORKER: string;
/** styles/index.css and all that it imports. */
declare const DISKFIT_STYLES: string;
declare const DISKFIT_VERSION: string;
