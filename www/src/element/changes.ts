// What a paste kept of the user's instance, and what it replaced.
import { valueAt } from "../api/paths.js";
import type { Instance } from "../api/types.js";
import { listed } from "../ui/format.js";

const PARTS: Readonly<Record<string, string>> = {
  devices: "disks",
  disks: "disks",
  containers: "containers",
  colors: "items",
  layout: "layout",
  disk: "disk size",
  existing: "partitions",
  requests: "new partitions",
  changes: "planned changes",
  block_size: "block size",
  trace: "trace",
  generator: "workload",
};

export function changesBetween(earlier: Instance, later: Instance): string {
  // The reader of a cluster's listings says this itself, since only it knows whether the two clusters are one.
  if (later.kind === "replicas" && later.system) return "Undo brings back what was open.";
  const textOf = (instance: Instance, part: string) => JSON.stringify(valueAt(instance, part) ?? []);
  const parts = Object.keys(PARTS).filter((part) => textOf(earlier, part) !== "[]");
  const names = (areKept: boolean) =>
    listed(
      parts
        .filter((part) => (textOf(earlier, part) === textOf(later, part)) === areKept)
        .map((part) => (part === "disks" && later.kind === "replicas" ? "nodes" : (PARTS[part] ?? part))),
      parts.length,
    );
  const [kept, replaced] = [names(true), names(false)];
  return [kept && `Kept: your ${kept}.`, replaced && `Replaced: your ${replaced}, which Undo brings back.`]
    .join(" ")
    .trim();
}
