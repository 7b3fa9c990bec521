import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import type { FindingOf, Instance, Solved } from "../../api/types.js";
import { actions, button, type Content, more } from "../../ui/parts.js";
import type { Panel, View } from "../view.js";
import { costs } from "./costs.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { history } from "./history.js";
import { holePicker, holesButton } from "./holes.js";
import { maps, methodChoice } from "./maps.js";
import { isUnderWay, progress } from "./progress.js";
import { askComparison } from "./questions.js";
import { askingChoice, filesQuiz } from "./quiz.js";
import { QUIZ_KEYS, quizButton } from "./quiz-round.js";
import { rules } from "./rules.js";
import { chosenMethods, type FilesScene, type State } from "./state.js";
import { GIVEN_KEYS, sums } from "./sums.js";
import { sweep } from "./sweep.js";
import { timing } from "./timing.js";

const WAITING = { headline: { figure: "Working it out…", aside: null, sentence: "", finding: 0 }, findings: [] };

const conclusion = (scene: FilesScene, solved: Solved<"files">) =>
  isUnderWay(solved.result) ? solved.result : (askComparison(scene, solved) ?? WAITING);

function remedy({ code }: FindingOf<"files">, scene: FilesScene): Content {
  return code === "blocks_assumed" && button("Use 32,768 blocks", () => scene.bind("blocks").set(undefined));
}

function picture(scene: FilesScene, solved: Solved<"files">): Content {
  if (isUnderWay(solved.result)) return progress(scene, solved.result);
  if (scene.state.holes) return holePicker(scene);
  const quiz = filesQuiz(scene);
  const controls = quiz ? askingChoice(scene) : actions(holesButton(scene, solved.result), quizButton(scene));
  return [html`<div class="lesson-bar">${methodChoice(scene)}${controls}</div>`, quiz ?? maps(scene, solved)];
}

function costsPanel(scene: FilesScene, solved: Solved<"files">): Content {
  const strengths = askComparison(scene, solved)?.strengths ?? [];
  const chosen = chosenMethods(scene.state);
  return [
    guard([solved, scene.state.methods, strengths], () => costs(solved.result, chosen, strengths)),
    more("Time the simulator itself", timing(scene, solved)),
  ];
}

function panels(scene: FilesScene, solved: Solved<"files">): Panel[] {
  if (isUnderWay(solved.result)) return [];
  return [
    { id: "costs", title: "Costs", draw: () => costsPanel(scene, solved) },
    { id: "sums", title: "Sums", draw: () => sums(scene, solved) },
    { id: "over-time", title: "Over time", draw: () => history(scene) },
    { id: "block-size", title: "Block size", draw: () => sweep(scene) },
    { id: "rules", title: "Rules", draw: rules },
  ];
}

/** An example's disk was chosen for its own workload, so a trace that is opened over it does not inherit it. */
function readsAfresh(instance: Instance<"files">): boolean {
  const keys = ["block_size", "blocks", "trace", "generator"] as const;
  return examples.some((example) => keys.every((key) => example.instance[key] === instance[key]));
}

export const view: View<"files", State> = {
  kind: "files",
  title: "Files",
  about:
    "A disk is a row of equal blocks. Which blocks should each file get? Run one workload under several methods, and count the disk reads and writes of each.",
  terms: {
    workload: "a list of operations that create, read, change and delete files",
    pointer: "a stored block number, which says where a file continues",
    seek: "moving the disk’s head to a block that is not the next one",
    compaction: "sliding all files together, so that the free blocks form one run",
    extent: "a run of neighbouring blocks, recorded as its start and length",
    FAT: "file allocation table: for each block, the next block of the same file",
    inode: "a file’s own record, with pointers to its first blocks and to index blocks for the rest",
  },
  examples,
  initialState: {},
  shared: ["methods", "step", "file", "asking", ...GIVEN_KEYS, ...QUIZ_KEYS],
  fleeting: ["timing"],
  paste: {
    title: "Paste a trace",
    hint: "Or open or drop a file. A name such as input_1024_200_5_9_9.txt sets the block size to 1024.",
  },
  readsAfresh,
  conclusion,
  remedy,
  editor,
  picture,
  panels,
};
