import { guard } from "lit/directives/guard.js";
import type { View } from "../view.js";
import { costs } from "./costs.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { history } from "./history.js";
import { maps } from "./maps.js";
import { rules } from "./rules.js";
import type { State } from "./state.js";
import { sweep } from "./sweep.js";
import { timing } from "./timing.js";

export const view: View<"files", State> = {
  kind: "files",
  title: "Files",
  about: "One workload runs under five ways of giving a disk’s blocks to files. What does each one cost?",
  terms: {
    workload: "a list of operations that create, access, extend, shrink and delete files",
    step: "the unit of cost: one for the operation, and one for each pointer followed or changed and each block moved",
    hop: "following one pointer on the way to a block",
    compaction: "sliding all files together, so that the free blocks form one run",
    extent: "a run of neighbouring blocks, recorded as its start and length",
    FAT: "file allocation table: for each block, the next block of the same file",
  },
  examples,
  initialState: {},
  paste: {
    title: "Paste a trace",
    hint: "Or open or drop a file. A name such as input_1024_200_5_9_9.txt sets the block size to 1024.",
  },
  editor,
  picture: maps,
  panels: (scene, solved) => [
    { title: "Costs", draw: () => guard([solved], () => costs(solved.result)) },
    { title: "Over time", draw: () => history(scene) },
    { title: "Block size", draw: () => sweep(scene) },
    { title: "Time it", draw: () => timing(scene, solved) },
    { title: "Rules", draw: rules },
  ],
};
