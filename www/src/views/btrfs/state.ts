import type { Change } from "../../../generated/btrfs.js";
import type { Instance } from "../../api/types.js";
import type { Scene } from "../view.js";

export interface State {
  /** Shows the fields for what each disk holds, even while they are all empty. */
  typingContents: boolean;
  /** Unticking that empties the pool; ticking it again straight away brings the contents back. */
  emptied?: { from: Instance<"btrfs">; to: Instance<"btrfs"> };
  step: number;
  region: number;
  /** The what-if: the new disk's size, and the disk that it replaces, if any. */
  newSize?: string | number;
  replaces?: number;
  /** The first disk in the table of removals, which is worked out a few at a time. */
  firstRemoval: number;
}

export const initialState: State = { typingContents: false, step: 0, region: 0, firstRemoval: 0 };

export type PoolScene = Scene<"btrfs", State>;

/** Makes the change to the instance, as one step to undo. */
export async function apply(scene: PoolScene, change: Change | null, balance: boolean): Promise<void> {
  const changed = await scene.request("apply", { change, balance });
  if (!changed) return;
  scene.edit({ ...changed, version: 1, kind: "btrfs" });
  scene.setState({ replaces: undefined });
}
