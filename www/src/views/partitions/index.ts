import type { Instance } from "../../api/types.js";
import type { View } from "../view.js";
import { headline } from "./headline.js";

export const view: View<"partitions"> = {
  kind: "partitions",
  title: "partitions",
  about: "This view is not built yet.",
  terms: {},
  examples: [{ title: "Empty", instance: { version: 1, kind: "partitions" } as Instance<"partitions"> }],
  initialState: {},
  headline,
  editor: () => "",
  picture: () => "",
  panels: () => [],
};
