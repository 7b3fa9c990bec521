// Where this copy of diskfit is served from. Under a bundler, or as one file, there is no script to go by.

const script =
  document.currentScript ??
  document.querySelector(`script[src$="${DISKFIT_SCRIPT}.js"], script[src*="/${DISKFIT_SCRIPT}.js?"]`);
const address = script instanceof HTMLScriptElement ? script.src : "";
const source = new RegExp(`/${DISKFIT_SCRIPT}(-\\w+)?\\.js(\\?|$)`).test(address) ? address : undefined;

/** The address of a file in the built site, such as `frame.html`. */
export const siteFile = (name: string): string | undefined => source && new URL(name, source).href;

/** Whether this is the site's own page, on a server. Only there is it certain that files can be fetched. */
export const isSitePage = DISKFIT_SCRIPT === "page" && location.protocol !== "file:";
