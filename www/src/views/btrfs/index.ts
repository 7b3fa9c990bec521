import type { Solved } from "../../api/types.js";

import type { View } from "../view.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { partialEditor, partialPicture } from "./partial.js";
import { paste } from "./paste.js";
import { picture } from "./picture.js";
import { planPanel } from "./plan/panel.js";
import { allProfiles } from "./profiles.js";

import { remedy } from "./remedy.js";
import { SPACE_PANEL, spacePanel } from "./space.js";
import { initialState, PLAN_PANEL, type State } from "./state.js";
import { stepThrough, why } from "./why.js";

/** A pool in danger, or with changes, opens on its plan. */
const needsPlan = ({ instance, result }: Solved<"btrfs">) =>
  result.findings[0]?.severity === "danger" || Boolean(instance.changes?.length);

export const view: View<"btrfs", State> = {
  kind: "btrfs",
  title: "Pool",
  about:
    "How much fits on these disks, and how do you add or replace one? Drag the disks in the picture, type their sizes, or paste btrfs’s output anywhere on this page.",
  terms: {
    profile: "how btrfs spreads data over disks: copies, stripes or parity",
    stranded: "space that btrfs cannot use, because too few other disks have room",
    chunk: "the piece, usually 1 GiB on each disk, in which btrfs hands out space",
    balance: "the btrfs command that rewrites chunks, which spreads the data over the disks again",
    metadata: "btrfs’s own records of your files, which it keeps in chunks of their own",
  },
  examples,
  initialState,
  shared: ["step", "region", "intent", "newSize", "replaces", "disk", "resizeTo"],
  paste,
  remedy: (finding, scene, solved) => (solved.result.partial ? undefined : remedy(finding, scene, solved)),
  editor: (scene, solved) => (solved?.result.partial ? partialEditor(scene, solved) : editor(scene, solved)),
  picture: (scene, solved) =>
    solved.result.partial ? partialPicture(scene, solved, solved.result.partial) : picture(scene, solved),
  panels: (scene, solved) =>
    solved.result.partial
      ? []
      : [
          { id: "all-profiles", title: "All profiles", draw: () => allProfiles(scene) },
          { id: PLAN_PANEL, title: "Plan", isDefault: needsPlan(solved), draw: () => planPanel(scene, solved) },
          { id: SPACE_PANEL, title: "Where the space goes", draw: () => spacePanel(solved) },
          { id: "why", title: "Why", draw: () => why(scene) },
          {
            id: "step-through",
            title: "Step through",
            draw: () => stepThrough(scene),
          },
        ],
};
