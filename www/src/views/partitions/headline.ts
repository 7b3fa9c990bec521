import type { Partition } from "../../../generated/partitions.js";
import type { Solved } from "../../api/types.js";
import { binaryBytes, clipped, count, counted, listed } from "../../ui/format.js";
import type { Headline } from "../view.js";

type Table = Solved<"partitions">;

export const isMisaligned = ({ verdict }: Partition): boolean =>
  verdict === "off_grain" || verdict === "splits_sectors";

export function requestName({ instance }: Table, index: number): string {
  const name = instance.requests?.[index]?.name;
  return name ? `“${clipped(name, 36)}”` : `Request ${index + 1}`;
}

/** `Partition 1 starts`, `Partitions 1 and 2 start` */
function theyStart(partitions: Partition[]): string {
  const numbers = listed(partitions.map(({ number }) => String(number)));
  return partitions.length === 1 ? `Partition ${numbers} starts` : `Partitions ${numbers} start`;
}

function checked({ result }: Table): Omit<Headline, "aside"> {
  const holdingData = result.partitions.filter(({ role }) => role !== "extended");
  const misaligned = holdingData.filter(isMisaligned);
  const splitting = misaligned.filter(({ verdict }) => verdict === "splits_sectors");
  const [grain, physical] = [result.grain_bytes, result.physical_sector_bytes].map(binaryBytes);
  if (holdingData.length === 0) {
    return { figure: "No partitions yet", sentence: "Add one, or paste the table of a disk to check it." };
  }
  if (misaligned.length === 0) {
    return {
      figure: `${counted(holdingData.length, "partition")}, ${holdingData.length > 1 ? "all " : ""}aligned`,
      sentence: `Every start is on the ${grain} grain and on a physical sector, so there is nothing to mend.`,
    };
  }
  const offGrain = misaligned.filter(({ verdict }) => verdict === "off_grain");
  const sentences = [
    splitting.length > 0 && `${theyStart(splitting)} inside a ${physical} physical sector, which slows writing.`,
    offGrain.length > 0 && `${theyStart(offGrain)} off the ${grain} grain, which can slow an SSD or a RAID.`,
  ];
  return {
    figure:
      holdingData.length === 1
        ? "1 partition, misaligned"
        : `${count(misaligned.length)} of ${count(holdingData.length)} partitions misaligned`,
    sentence: sentences.filter(Boolean).join(" "),
  };
}

function howPlaced({ instance, result }: Table): string {
  if (instance.policy !== "libvirt") {
    return `Each starts and ends on the ${binaryBytes(result.grain_bytes)} grain, and none is smaller than asked.`;
  }
  if (instance.label !== "dos") return "On gpt, libvirt aligns nothing: each starts where the free space does.";
  const short = result.partitions.find(({ libvirt }) => libvirt?.short_bytes);
  const waste = result.wasted_bytes > 0 ? binaryBytes(result.wasted_bytes) : "nothing";
  const but = short ? `, but partition ${short.number} is a sector smaller than asked` : "";
  return `libvirt ends each on a cylinder, and wastes ${waste} against the minimal ends${but}.`;
}

function planned(solved: Table, requests: number): Omit<Headline, "aside"> {
  const { refused } = solved.result;
  const [first] = refused;
  const noun = solved.instance.existing?.length ? "new partition" : "partition";
  if (!first) {
    return {
      figure: `${counted(requests, noun)} ${requests === 1 ? "fits" : "fit"}`,
      sentence: howPlaced(solved),
    };
  }
  return {
    figure: `${count(requests - refused.length)} of ${counted(requests, noun)} placed`,
    sentence: `${requestName(solved, first.request)} does not fit. ${first.reason}`,
  };
}

/** Why nothing is free, in words that claim no more than is known. */
function noRoom({ instance, result }: Table): string {
  const { partitions, sectors, last_usable: last } = result;
  const stopsShort = instance.label === "dos" ? last < sectors - 1 : instance.table?.last_usable;
  if (stopsShort) return "all that the label can reach is used";
  // A paste that gives no size is taken to end with its last partition, so the real disk may go on.
  const mayGoOn = partitions.some(({ existing, end }) => existing !== null && end === last);
  return mayGoOn ? "no free space between partitions" : "the disk is fully used";
}

export function headline(solved: Table): Headline {
  const { faults, free_bytes: free } = solved.result;
  const requests = solved.instance.requests?.length ?? 0;
  if (faults[0]) return { figure: `${counted(faults.length, "fault")} in the table`, sentence: faults[0] };
  const aside = free > 0 ? `${binaryBytes(free)} free` : noRoom(solved);
  return { ...(requests > 0 ? planned(solved, requests) : checked(solved)), aside };
}
