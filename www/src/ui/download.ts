export type Cell = string | number | null | undefined;

/** Spreadsheets run a cell that starts like a formula, even a quoted one, so such text gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function downloadInstance(instance: { kind: string }): void {
  download(`diskfit-${instance.kind}.json`, `${JSON.stringify(instance, null, 2)}\n`, "application/json");
}

export function download(name: string, content: string | Blob, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** The byte order mark makes Excel read the file as UTF-8. */
export function downloadCsv(name: string, rows: readonly (readonly Cell[])[]): void {
  download(name, `\ufeff${rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("")}`, "text/csv");
}
