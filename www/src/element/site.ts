// Where this copy of diskfit is served from. Under a bundler, or as one file, there is no script to go by.

const script = document.currentScript ?? document.querySelector('script[src$="diskfit.js"]');
const source =
  script instanceof HTMLScriptElement && /\/(diskfit|page-\w+)\.js(\?|$)/.test(script.src) ? script.src : undefined;

/** The address of a file in the built site, such as `frame.html`. */
export const siteFile = (name: string): string | undefined => source && new URL(name, source).href;
