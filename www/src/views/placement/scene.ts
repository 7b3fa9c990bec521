import type { Solved } from "../../api/types.js";
import type { QuizState } from "../../ui/quiz.js";
import type { Scene } from "../view.js";

export const initialState = {
  /** The color that is pointed at or focused. */
  lit: undefined as number | undefined,
  /** How many disks the player has filled. */
  step: 1,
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

export type State = typeof initialState & QuizState;
export type PlacementScene = Scene<"placement", State>;
export type Placed = Solved<"placement">;
