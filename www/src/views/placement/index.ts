import type { Instance } from "../../api/types.js";
import type { View } from "../view.js";
import { headline } from "./headline.js";

export const view: View<"placement"> = {
  kind: "placement",
  title: "placement",
  about: "This view is not built yet.",
  terms: {},
  examples: [{ title: "Empty", instance: { version: 1, kind: "placement" } as Instance<"placement"> }],
  initialState: {},
  headline,
  editor: () => "",
  picture: () => "",
  panels: () => [],
};
