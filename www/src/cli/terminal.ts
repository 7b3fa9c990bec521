// Writing to a terminal.

/** Names come from files, and a terminal obeys control characters. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");

/** Text as a comment of the shell. */
export const commented = (text: string): string => text.replace(/^/gm, "# ");

/** JSON escapes the other control characters itself. */
export const printableJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);

/** Rewrites one line on standard error, if that is a terminal. An empty text wipes it. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (isTTY) process.stderr.write(`\r\x1b[K${printable(text).slice(0, (columns || 80) - 1)}`);
}
