import type { Instance } from "../../api/types.js";
import type { View } from "../view.js";
import { headline } from "./headline.js";

export const view: View<"align"> = {
  kind: "align",
  title: "align",
  about: "This view is not built yet.",
  terms: {},
  examples: [{ title: "Empty", instance: { version: 1, kind: "align" } as Instance<"align"> }],
  initialState: {},
  headline,
  editor: () => "",
  picture: () => "",
  panels: () => [],
};
