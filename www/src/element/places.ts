// A refusal's path, in the words that the editor uses.
import { valueAt } from "../api/paths.js";
import type { Instance } from "../api/types.js";
import { clipped } from "../ui/format.js";

/** What one entry of each list is called. */
const ENTRIES: Readonly<Record<string, string>> = {
  devices: "Disk",
  disks: "Disk",
  colors: "Item",
  containers: "Container",
  layout: "Copy",
  requests: "New partition",
  existing: "Partition",
  changes: "Change",
};

/** Fields whose names would not read well as they are. */
const FIELDS: Readonly<Record<string, string>> = {
  devices: "disks",
  colors: "items",
  load: "load limit",
  used: "allocated space",
  disk: "disk size",
  existing: "partitions",
  requests: "new partitions",
  with: "new size",
};

const words = (path: string): string =>
  FIELDS[path] ??
  path
    .replace(/\[\d+\]/g, "")
    .replace(/[_.]/g, " ")
    .trim();

/** `sdb’s size` for `devices[1].size`, and `Sector size` for `sector_size`. */
export function placeOf(instance: Instance, path: string): string {
  const [, list = "", index, field] = /^(\w+)\[(\d+)\]\.?(.*)$/.exec(path) ?? [];
  if (!Object.hasOwn(ENTRIES, list)) return words(path).replace(/^./, (first) => first.toUpperCase());
  const entry = valueAt(instance, `${list}[${index}]`) as { name?: unknown; number?: unknown } | undefined;
  const number = typeof entry?.number === "number" ? entry.number : Number(index) + 1;
  const name = typeof entry?.name === "string" && entry.name ? clipped(entry.name, 40) : `${ENTRIES[list]} ${number}`;
  return field ? `${name}’s ${field === "disk" ? field : words(field)}` : name;
}
