// An instance in one line, for a summary or a picture that travels without the editor.
import type { Kind, Solved } from "../api/types.js";
import { binaryBytes, bytes, count, counted, listed } from "../ui/format.js";

/** As it was typed, or else in the units in which it is round. */
const size = (given: string | number): string =>
  typeof given === "string" ? given : (given % 2 ** 20 === 0 && given % 1e6 !== 0 ? binaryBytes : bytes)(given);

/** `2 × 4 TB and 8 TB` */
function tallied(items: readonly string[]): string {
  const tally = new Map<string, number>();
  for (const item of items) tally.set(item, (tally.get(item) ?? 0) + 1);
  return (
    listed(
      [...tally].map(([item, times]) => (times > 1 ? `${count(times)} × ${item}` : item)),
      8,
    ) || "none"
  );
}

const SETTINGS: { [K in Kind]: (solved: Solved<K>) => string } = {
  btrfs: ({ instance, result }) => {
    if (result.partial) return `The disks are not listed. This line prints them: ${result.partial.command}`;
    const disks = instance.devices.map((device) => (device.missing ? "a missing disk" : size(device.size)));
    return `btrfs, ${result.data} data and ${result.metadata} metadata. Disks: ${tallied(disks)}.`;
  },
  stripes: ({ instance }) =>
    `Stripes of width ${instance.width}. Containers: ${tallied(instance.containers.map(count))}.`,
  placement: ({ instance }) => {
    const disks = instance.disks
      .slice(0, 4)
      .map(
        ({ count: times = 1, storage, load }) =>
          `${count(times)} with ${counted(storage, "slot")} and load limit ${count(load)}`,
      );
    const more = instance.disks.length > disks.length ? ", among others" : "";
    return `${counted(instance.colors.length, "item")}. Disks: ${listed(disks) || "none"}${more}.`;
  },
  replicas: ({ instance, result }) =>
    `${counted(instance.colors.length, "item")} on ${counted(result.disks.length, "node")}, evening out ${instance.balance ?? "load"}.`,
  files: ({ instance, result }) =>
    `${counted(result.operations, "file operation")} on ${counted(result.blocks, "block")} of ${typeof instance.block_size === "string" ? instance.block_size : binaryBytes(instance.block_size)}.`,
  align: ({ result }) =>
    `Start ${count(result.start)}, capacity ${count(result.capacity)}, interval ${count(result.interval)}.`,
  partitions: ({ instance, result }) =>
    result.lacks_a_table
      ? `${counted(result.file_systems.length, "file system")}, and no partition table.`
      : `A ${instance.label ?? "gpt"} disk of ${size(instance.disk)}, with sectors of ${count(result.sector_bytes)} bytes and a grain of ${binaryBytes(result.grain_bytes)}.`,
};

export const settingsOf = <K extends Kind>(solved: Solved<K>): string => SETTINGS[solved.instance.kind as K](solved);
