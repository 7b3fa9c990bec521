import type { Instance } from "../../api/types.js";
import type { View } from "../view.js";
import { headline } from "./headline.js";

export const view: View<"btrfs"> = {
  kind: "btrfs",
  title: "btrfs",
  about: "This view is not built yet.",
  terms: {},
  examples: [{ title: "Empty", instance: { version: 1, kind: "btrfs" } as Instance<"btrfs"> }],
  initialState: {},
  headline,
  editor: () => "",
  picture: () => "",
  panels: () => [],
};
