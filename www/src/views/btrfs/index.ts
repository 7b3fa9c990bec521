import { html } from "lit";
import type { View } from "../view.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { picture } from "./picture.js";
import { allProfiles } from "./profiles.js";
import { remedy } from "./remedy.js";
import { SPACE_PANEL, spacePanel } from "./space.js";
import { initialState, type State } from "./state.js";
import { lostDisk, newDisk } from "./what-if.js";
import { stepThrough, why } from "./why.js";

export const view: View<"btrfs", State> = {
  kind: "btrfs",
  title: "Pool",
  about:
    "How much fits on these disks under each profile? Type their sizes, or paste btrfs’s output anywhere on this page.",
  terms: {
    profile: "how btrfs spreads data over disks: copies, stripes or parity",
    stranded: "space that btrfs cannot use, because too few other disks have room",
    chunk: "the piece, usually 1 GiB on each disk, in which btrfs hands out space",
    balance: "btrfs balance rewrites every chunk, which spreads the data afresh",
  },
  examples,
  initialState,
  paste: {
    title: "Paste btrfs output",
    command: "sudo btrfs filesystem usage -b -T /mnt",
    hint: html`Put your pool’s mount point for <code>/mnt</code>. It also reads <code>filesystem show</code>,
      <code>device usage</code>, <code>lsblk</code>, a table of sizes, or a link to the carfax calculator. Nothing leaves
      your browser.`,
  },
  remedy,
  editor,
  picture,
  panels: (scene, solved) => [
    { title: "All profiles", draw: () => allProfiles(scene) },
    { title: "What if I add…", draw: () => newDisk(scene, solved) },
    { title: "What if I lose…", draw: () => lostDisk(scene, solved) },
    { title: SPACE_PANEL, draw: () => spacePanel(solved) },
    { title: "Why", draw: () => why(scene) },
    { title: "Step through", draw: () => stepThrough(scene) },
  ],
};
