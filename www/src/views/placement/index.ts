import { html } from "lit";
import { counted } from "../../ui/format.js";
import { actions, button, type Content, group } from "../../ui/parts.js";
import { QUIZ_KEYS, quizButton } from "../../ui/quiz.js";
import type { View } from "../view.js";
import { columns, DISKS_PER_PAGE } from "./columns.js";
import { compare } from "./compare.js";
import { cuts } from "./cuts.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { failures } from "./failures.js";
import { figures } from "./figures.js";
import { yourLayout } from "./layout.js";
import { windowQuiz } from "./quiz.js";
import { initialState, type Placed, type State } from "./scene.js";
import { serveEveryone } from "./sizing.js";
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
    "Which disk should hold which items, to serve the most clients and load the disks evenly? Each disk has only so many slots, and a load limit. A popular item can be copied to several disks.",
  terms: {
    slot: "room for one copy of one item",
    "load limit": "the most clients that a disk can serve at once",
  },
  examples,
  initialState,
  shared: ["step", "figure", "like", ...QUIZ_KEYS],
  fleeting: ["lit"],
  paste: {
    title: "Paste from a spreadsheet",
    hint: html`Disks with the columns <code>slots</code>, <code>load limit</code> and <code>count</code>; items with
      <code>name</code> and <code>clients</code>; or a layout with <code>disk</code> and <code>item</code>.`,
  },
  remedy: ({ code }, scene) =>
    code === "no_copy" && !scene.instance.keep_all
      ? button("Keep a copy of every item", () => scene.bind("keep_all").set(true))
      : undefined,
  editor,
  picture: (scene, solved) => [status(scene, solved), overview(solved), columns(scene, solved), cuts(solved)],
  panels: (scene, solved) => [
    { id: "tables", title: "Tables", draw: () => tables(scene, solved) },
    { id: "your-layout", title: "Your layout", draw: () => yourLayout(scene, solved) },
    {
      id: "what-if",
      title: "What if…",
      draw: () => [serveEveryone(scene, solved), group("If a disk fails", failures(scene))],
    },
    {
      id: "step-through",
      title: "Step through",
      draw: () => windowQuiz(scene) ?? [steps(scene), actions(quizButton(scene))],
    },
    {
      id: "why",
      title: "Why",
      draw: () => [
        why(solved),
        group("The three algorithms", compare(scene)),
        group("The paper’s experiment", figures(scene)),
      ],
    },
  ],
};
