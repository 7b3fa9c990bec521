import type { Change } from "../../../generated/btrfs.js";
import type { Instance } from "../../api/types.js";

import type { Scene } from "../view.js";

export const PLAN_PANEL = "plan";

export interface State {
  /** Shows the fields for what each disk holds, even while they are all empty. */
  typingContents: boolean;
  /** Unticking that empties the pool; ticking it again straight away brings the contents back. */
  emptied?: { from: Instance<"btrfs">; to: Instance<"btrfs"> };
  step: number;
  region: number;
  /** The kind of change that is being chosen. */
  intent: "disk" | "remove" | "convert" | "resize" | "rejoin";
  /** The new disk's size as typed. While it is empty, the size of the largest disk stands in. */
  newSize: string;
  /** The disk that the curve of sizes is about, if the new one replaces it. */
  replaces?: number;
  /** The first disk in the table of removals, which is worked out a few at a time. */
  firstRemoval: number;
  /** The disk that is being resized or has come back, and the size for it as typed. */
  disk?: number;
  resizeTo?: string;
  /** The conversion that is being chosen. */
  conversion?: Change["convert"];
}

export const initialState: State = {
  typingContents: false,
  step: 0,
  region: 0,
  intent: "disk",
  newSize: "",
  firstRemoval: 0,
};

export type PoolScene = Scene<"btrfs", State>;

/** Makes the instance the pool that the plan for these changes leaves, as one step to undo. */
export async function applyChanges(scene: PoolScene, changes: Change[]): Promise<void> {
  const changed = await scene.request("apply", { changes });
  if (!changed) return;
  scene.edit({ ...changed, version: 1, kind: "btrfs" });
  scene.setState({ replaces: undefined });
}
