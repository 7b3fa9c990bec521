import type { Instance, Solved } from "../../api/types.js";

export const headline = ({ result }: Solved<"btrfs">) => result.headline;

export const boundSentence = ({ result }: Solved<"btrfs">): string => result.bound_sentence;

export const diskName = (instance: Instance<"btrfs">, index: number): string =>
  instance.devices[index]?.name || `Disk ${index + 1}`;
