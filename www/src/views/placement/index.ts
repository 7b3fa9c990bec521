import { html } from "lit";
import { counted } from "../../ui/format.js";
import { actions, type Content, group } from "../../ui/parts.js";
import { QUIZ_KEYS, quizButton } from "../../ui/quiz.js";
import type { View } from "../view.js";
import { columns, DISKS_PER_PAGE } from "./columns.js";
import { compare } from "./compare.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { figures } from "./figures.js";
import { windowQuiz } from "./quiz.js";
import { initialState, type Placed, type State } from "./scene.js";
import { serveEveryone, yourLayout } from "./sizing.js";
import { skyline } from "./skyline.js";
import { status } from "./status.js";
import { steps } from "./steps.js";
import { tables } from "./tables.js";
import { why } from "./why.js";

function overview({ instance, result: { disks } }: Placed): Content {
  const title = `All ${counted(disks.length, "disk")}`;
  return disks.length > DISKS_PER_PAGE
    ? group(title, skyline(`${title}: the load used, in order`, instance, disks))
    : "";
}

export const view: View<"placement", State> = {
  kind: "placement",
  title: "Placement",
  about:
    "Which disk should hold which color, to serve the most clients? Each disk has only so many slots and so much load. A popular color can be copied to several disks.",
  terms: {
    color: "an item that clients ask for, such as a film, a shard or a model’s expert",
    slot: "room for one copy of one color",
    load: "the most clients that a disk can serve at once",
  },
  examples,
  initialState,
  shared: ["step", ...QUIZ_KEYS],
  paste: {
    title: "Paste from a spreadsheet",
    hint: html`Disks with the columns <code>storage</code>, <code>load</code> and <code>count</code>; colors with
      <code>name</code> and <code>demand</code>; or a layout with <code>disk</code> and <code>color</code>.`,
  },
  editor,
  picture: (scene, solved) => [status(scene, solved), overview(solved), columns(scene, solved)],
  panels: (scene, solved) => [
    { title: "Tables", draw: () => tables(scene, solved) },
    { title: "Why", draw: () => why(solved) },
    { title: "Compare", draw: () => compare(scene) },
    { title: "Step through", draw: () => windowQuiz(scene) ?? [steps(scene), actions(quizButton(scene))] },
    { title: "Serve everyone", draw: () => serveEveryone(scene, solved) },
    { title: "Your layout", draw: () => yourLayout(scene, solved) },
    { title: "Figures", draw: () => figures(scene) },
  ],
};
