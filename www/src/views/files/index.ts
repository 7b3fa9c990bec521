import type { Instance } from "../../api/types.js";
import type { View } from "../view.js";
import { headline } from "./headline.js";

export const view: View<"files"> = {
  kind: "files",
  title: "files",
  about: "This view is not built yet.",
  terms: {},
  examples: [{ title: "Empty", instance: { version: 1, kind: "files" } as Instance<"files"> }],
  initialState: {},
  headline,
  editor: () => "",
  picture: () => "",
  panels: () => [],
};
