/** Named once, because the build would inline the text at each mention. */
export const STYLES = DISKFIT_STYLES;
