import { html } from "lit";
import { button, type Content, group, note } from "../../ui/parts.js";
import type { Conclusion, View } from "../view.js";
import { compare } from "./compare.js";
import { cuts } from "./cuts.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { failures } from "./failures.js";
import { figures } from "./figures.js";
import { lazyFold } from "./fold.js";
import { yourLayout } from "./layout.js";
import { isSmall, mainPicture } from "./picture.js";
import { initialState, type Placed, type PlacementScene, type State } from "./scene.js";
import { serveEveryone } from "./sizing.js";
import { status } from "./status.js";
import { steps } from "./steps.js";
import { tables } from "./tables.js";
import { yourTurn } from "./turn.js";
import { why } from "./why.js";

/** The paper's clients can always be steered, so theory does without the finding on systems where they cannot. */
function conclusion({ state }: PlacementScene, { result }: Placed): Conclusion {
  if (!state.theory) return result;
  const findings = result.findings.filter(({ code }) => code !== "even_split");
  const lead = result.findings[result.headline.finding];
  const finding = findings.findIndex(({ code }) => code === lead?.code);
  return { findings, headline: { ...result.headline, finding } };
}

function picture(scene: PlacementScene, solved: Placed): Content {
  const { panel, theory } = scene.state;
  const [small, search] = [isSmall(solved), status(scene, solved)];
  // These panels draw the same disks. The solution above them would give the answer away, and push them out of view.
  if (scene.mode === "full" && (panel === "step-through" || (panel === "your-layout" && small)))
    return [search, theory ? "" : html`<div class="stack gives-way">${mainPicture(scene, solved)}</div>`];
  // The other algorithms have a finding on their guarantee, and an embed has its own prose.
  const guarantee =
    theory && scene.mode === "full" && (solved.instance.algorithm ?? "best") === "best" && solved.result.guarantee_text;
  // What comes and goes during a drag stands under the knobs, so that they stay put.
  return [
    small ? "" : search,
    guarantee ? note("info", guarantee) : "",
    mainPicture(scene, solved),
    small ? search : "",
    cuts(solved),
  ];
}

function turn(scene: PlacementScene, solved: Placed): Content {
  const title = "Copies to make and drop";
  if (!isSmall(solved)) return group(title, html`<div class="stack">${yourLayout(scene, solved)}</div>`);
  const hasMoves = scene.mode === "full" && !scene.state.theory;
  return [yourTurn(scene), hasMoves ? lazyFold(scene, title, () => yourLayout(scene, solved)) : ""];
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
  shared: ["position", "step", "figure", "like", "theory"],
  fleeting: ["lit"],
  paste: {
    title: "Paste from a spreadsheet",
    hint: html`Disks with the columns <code>slots</code>, <code>load limit</code> and <code>count</code>; items with
      <code>name</code> and <code>clients</code>; or a layout with <code>disk</code> and <code>item</code>.`,
  },
  remedy: ({ code }, scene) =>
    code === "no_copy" && !scene.instance.keep_all && !scene.state.theory
      ? button("Keep a copy of every item", () => scene.bind("keep_all").set(true))
      : undefined,
  conclusion,
  editor,
  picture,
  panels: (scene, solved) =>
    [
      { id: "tables", title: "Tables", draw: () => tables(scene, solved) },
      { id: "your-layout", title: "Your turn", draw: () => turn(scene, solved) },
      { id: "step-through", title: "Step through", draw: () => steps(scene) },
      {
        id: "what-if",
        title: "What if…",
        draw: () => [serveEveryone(scene, solved), group("If a disk fails", failures(scene))],
      },
      {
        id: "why",
        title: "Why",
        draw: () => [
          why(solved, scene.state.theory),
          lazyFold(scene, "The three algorithms", compare),
          lazyFold(scene, "The paper’s experiment", figures),
        ],
      },
    ].filter(({ id }) => id !== "what-if" || !scene.state.theory),
};
