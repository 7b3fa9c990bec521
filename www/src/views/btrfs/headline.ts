import type { Instance, Solved } from "../../api/types.js";
import { binaryBytes, bytes, counted, listed } from "../../ui/format.js";
import type { Headline } from "../view.js";

export const diskName = (instance: Instance<"btrfs">, index: number): string =>
  instance.devices[index]?.name || `Disk ${index + 1}`;

/** A balance is worth its hours if it frees more than this share of the pool. */
const WORTH_A_BALANCE = 0.005;

export const balanceHelps = ({ result }: Solved<"btrfs">): boolean =>
  result.balanced_bytes - result.usable_bytes > WORTH_A_BALANCE * result.balanced_bytes;

/** Which disks hold the pool down, in a sentence. */
export function boundSentence({ instance, result }: Solved<"btrfs">): string {
  const { data, devices_needed: needed, bounding_devices: bounding, fewest_devices: fewest } = result;
  if (needed !== null) {
    const profile = needed > fewest ? `${result.metadata} metadata` : `${data} data`;
    const present = instance.devices.filter((device) => !device.missing).length;
    return `${profile} needs at least ${counted(needed, "disk")}, and this pool has ${present}.`;
  }
  if (result.usable_bytes === 0) return "These disks are too small for btrfs. Check the units of their sizes.";
  const [first] = bounding;
  if (first === undefined) {
    return result.in_use && result.new_chunk_bytes === 0
      ? "Every disk is fully allocated to chunks."
      : `Nothing is stranded: under ${data}, these disks all fill up.`;
  }
  const names = listed(bounding.map((i) => diskName(instance, i)));
  const stranded = bytes(bounding.length === 1 ? (result.devices[first]?.stranded_bytes ?? 0) : result.stranded_bytes);
  const others = result.in_use
    ? `have ${bytes(result.others_bytes)} unallocated`
    : `total ${bytes(result.others_bytes)}`;
  const cause = /^raid1(c\d)?$/.test(data) ? `the others ${others}` : "the others fill up first";
  return `${stranded} of ${names} is stranded: every ${data} chunk needs room on ${counted(fewest, "disk")}, and ${cause}.`;
}

/** What matters more than the bounding disk, if anything does. */
function alarm({ instance, result }: Solved<"btrfs">): string | undefined {
  const missing = instance.devices.filter((device) => device.missing).length;
  if (result.in_use && missing > 0) {
    const canRecover = result.data === (instance.data ?? "single") && result.balanced_bytes >= result.stored_bytes;
    const outlook = canRecover
      ? "The others have room for all the data."
      : "The others cannot hold the data with full redundancy, so add a disk.";
    return `${counted(missing, "disk is", "disks are")} missing. ${outlook}`;
  }
  const limit = result.metadata_limit_bytes;
  return limit
    ? `Writes may fail after about ${bytes(limit)}: by then too few disks have room for ${result.metadata} metadata to grow.`
    : undefined;
}

export function headline(solved: Solved<"btrfs">): Headline {
  const { result } = solved;
  const sentence = alarm(solved) ?? boundSentence(solved);
  if (!result.in_use)
    return { figure: `${bytes(result.usable_bytes)} usable`, aside: binaryBytes(result.usable_bytes), sentence };
  return {
    figure: `${bytes(result.free_bytes)} more fits`,
    aside: binaryBytes(result.free_bytes),
    sentence: balanceHelps(solved)
      ? `${sentence} After a balance, ${bytes(result.balanced_free_bytes)} would fit.`
      : sentence,
  };
}
