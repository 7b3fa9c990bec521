import type { Solved } from "../../api/types.js";

import type { Scene } from "../view.js";

export const initialState = {
  /** The color that is pointed at or focused. */
  lit: undefined as number | undefined,
  /** How many moves the player's window has made. */
  position: 0,
  /** The player goes on from `position` until it has filled this many disks. */
  step: 0,
  /** The color that the user is about to put on a disk. */
  picked: 0,
  /** Leaves out what only an operator needs. */
  theory: false,
  /** The skew of the figure shown. */
  figure: 0.5,
  /** The row of disks to find the fewest of. */
  like: 0,
  generator: "zipf" as "zipf" | "tight" | "partition",
  // The generators' fields hold whatever was typed, and Rust judges it.
  colors: 12 as unknown,
  clients: 400 as unknown,
  theta: 0 as unknown,
  storage: 9 as unknown,
  numbers: "3 1 4 2 6 8",
};

/** The stage adds the open panel and the open folds. */
export type State = typeof initialState & { panel?: string; folds?: string[] };
export type PlacementScene = Scene<"placement", State>;
export type Placed = Solved<"placement">;
