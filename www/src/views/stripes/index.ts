import { html } from "lit";
import type { Solved } from "../../api/types.js";
import { numberField } from "../../ui/fields.js";
import { count, listed } from "../../ui/format.js";
import { type Content, group } from "../../ui/parts.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { rowsEditor } from "../../ui/rows.js";
import { HEADROOM, roundStops } from "../../ui/stops.js";
import type { Example, View } from "../view.js";
import { board, containerName } from "./board.js";
import { finalRows, rowsOf, type State, type StripesScene } from "./scene.js";
import { yourTurn } from "./turn.js";
import { why } from "./why.js";

const example = (title: string, containers: number[], width: number): Example<"stripes"> => ({
  title,
  instance: { version: 1, kind: "stripes", containers, width },
});

function editor(scene: StripesScene): Content {
  const containers = rowsEditor<number>({
    list: scene.bind("containers"),
    noun: "container",
    columns: [["Units in each", "1fr"]],
    cells: (i) => [numberField(containerName(i), scene.bind(`containers[${i}]`), { bare: true })],
    create: (last) => last ?? 4,
    faultAt: scene.problem?.path,
  });
  return [
    group("Containers", containers),
    numberField("Width", scene.bind("width"), { hint: "Containers in one stripe" }),
  ];
}

function picture(scene: StripesScene, solved: Solved<"stripes">): Content {
  // A small puzzle has more room than its containers need, so its knobs go further.
  const stops = roundStops(0, Math.max(30, Math.max(...solved.instance.containers) * HEADROOM));
  const knobOf = (container: number, value: number) => {
    const bound = () => scene.bind(`containers[${container}]`);
    const label = `Drag the size of container ${container + 1}`;
    return { label, value, stops, format: count, set: (size: number) => bound().set(size), typed: () => bound().value };
  };
  const rows = finalRows(solved).map((row) =>
    scene.mode === "picture" ? row : { ...row, knob: knobOf(row.container, row.size) },
  );
  return board({ label: "The units of each container, by stripe", rows, stripes: solved.result.stripes, isOver: true });
}

function steps(scene: StripesScene, { result }: Solved<"stripes">): Content {
  const step = Math.max(0, Math.min(Math.trunc(Number(scene.state.step)) || 0, result.steps));
  return [
    player({ unit: "Stripe", last: result.steps, position: step, seek: (step) => scene.setState({ step }) }),
    whenAnswered(scene.ask("frame", { step }), (frame, about) => {
      const took = `Stripe ${count(frame.step)} takes from the fullest: ${listed(frame.taken.map(containerName))}.`;
      const rows = rowsOf(about, frame.left).map((row) => ({ ...row, isMarked: frame.taken.includes(row.container) }));
      const stripes = about.result.stripes.slice(0, frame.step);
      return [
        board({ label: "The containers after this stripe", rows, stripes, isOver: frame.step === about.result.steps }),
        html`<p>${frame.step > 0 ? took : "Nothing is taken yet."}</p>`,
      ];
    }),
  ];
}

export const view: View<"stripes", State> = {
  kind: "stripes",
  title: "Theory",
  about:
    "btrfs capacity as a puzzle. Think of each container as a disk. How many stripes fit in them, and how much is stranded?",
  terms: {
    stripe: "one unit from each of several different containers",
    stranded: "left over, because too few other containers have room to complete a stripe",
  },
  examples: [
    example("One container too large", [9, 3, 2], 2),
    example("Unequal, yet nothing stranded", [5, 4, 3, 2], 2),
    example("Two too large for stripes of three", [20, 14, 4, 3, 2], 3),
  ],
  initialState: { step: 0, picks: [] },
  shared: ["step", "picks"],
  editor,
  picture,
  panels: (scene, solved) => [
    { id: "your-turn", title: "Your turn", draw: () => yourTurn(scene) },
    { id: "why", title: "Why", draw: () => why(solved) },
    { id: "step-through", title: "Step through", draw: () => steps(scene, solved) },
  ],
};
