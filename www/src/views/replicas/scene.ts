import type { Balance, Holding } from "../../../generated/replicas.js";
import type { Solved } from "../../api/types.js";
import { binaryBytes, count, counted, percent } from "../../ui/format.js";
import { rowAt } from "../placement/names.js";
import type { Scene } from "../view.js";

export interface State {
  /** The row of the node whose removal waits for an answer. */
  removing?: number;
}

export type ReplicasScene = Scene<"replicas", State>;
export type Spread = Solved<"replicas">;

export const nodeName = ({ instance }: Spread, node: number): string => rowAt(instance.disks, node, "Node").name;

export const sizeText = ({ result }: Spread, size: number): string => (result.in_bytes ? binaryBytes : count)(size);

/** An amount of whatever is evened out. */
export function loadText(solved: Spread, load: Holding["load"]): string {
  const texts: Record<Balance, string> = {
    load: count(load),
    bytes: sizeText(solved, load),
    count: counted(load, "copy", "copies"),
  };
  return texts[solved.instance.balance ?? "load"];
}

/** A share of the mean, to the hundredth of a percent at which the search stops. */
export const aboveText = (excess: number): string => percent(Math.round(excess * 1e4) / 1e4);
