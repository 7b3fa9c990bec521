// The module for workbooks and old code pages. It is heavy and seldom needed, so the site loads it only on demand.
import { siteFile } from "./site.js";

/** The single file and the package's element set this themselves. The site has a script that does. */
const loaded = (): string | undefined => Reflect.get(globalThis, Symbol.for(`diskfit ${DISKFIT_VERSION} sheets`));

/** The packed module. Empty if it cannot be had: a workbook is then refused, and a code page taken as Windows-1252. */
export async function loadSheets(): Promise<string> {
  const src = siteFile(DISKFIT_SHEETS_FILE);
  if (loaded() === undefined && src) {
    const script = document.createElement("script");
    await new Promise((settle) => {
      // Under a policy of trusted types the assignment throws, which rejects.
      document.head.append(Object.assign(script, { onload: settle, onerror: settle, src }));
    }).catch(() => {});
    script.remove();
  }
  return loaded() ?? "";
}
