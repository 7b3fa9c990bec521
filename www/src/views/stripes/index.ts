import { html } from "lit";
import type { Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { numberField } from "../../ui/fields.js";
import { count, listed } from "../../ui/format.js";
import { type Content, group } from "../../ui/parts.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { rowsEditor } from "../../ui/rows.js";
import { dataTable } from "../../ui/table.js";
import type { Example, Scene, View } from "../view.js";
import { boundsTable } from "./bounds.js";

interface State {
  step: number;
}

const containerName = (index: number): string => `Container ${index + 1}`;

const example = (title: string, containers: number[], width: number): Example<"stripes"> => ({
  title,
  instance: { version: 1, kind: "stripes", containers, width },
});

function editor(scene: Scene<"stripes", State>): Content {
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

/** `leftLabel` names what has not been used; `taken` marks containers. */
function bars({ instance }: Solved<"stripes">, left: number[], leftLabel: string, taken: number[] = []): Content {
  return stackedBars({
    label: `Units used and ${leftLabel.toLowerCase()} in each container`,
    noun: "containers",
    parts: [
      { label: "In stripes", hue: "blue" },
      { label: leftLabel, hue: "empty", texture: leftLabel === "Stranded" ? "hatch" : undefined },
    ],
    bars: instance.containers.map((size, i) => ({
      name: containerName(i),
      caption: count(size),
      amounts: [size - (left[i] ?? 0), left[i] ?? 0],
      marked: taken.includes(i),
    })),
    format: count,
  });
}

function steps(scene: Scene<"stripes", State>, { result }: Solved<"stripes">): Content {
  const step = Math.min(scene.state.step, result.steps);
  return [
    player({ unit: "Stripe", last: result.steps, position: step, seek: (step) => scene.setState({ step }) }),
    whenAnswered(scene.ask("frame", { step }), (frame, about) => {
      const took = `Stripe ${count(frame.step)} takes from the fullest: ${listed(frame.taken.map(containerName))}.`;
      return [
        html`<p>${frame.step > 0 ? took : "Nothing is taken yet."}</p>`,
        bars(about, frame.left, "Left", frame.taken),
      ];
    }),
  ];
}

const table = ({ instance, result }: Solved<"stripes">): Content =>
  dataTable<number>({
    label: "Containers",
    rows: instance.containers,
    csv: "stripes.csv",
    columns: [
      { title: "Container", value: (_, i) => containerName(i) },
      { title: "Units", value: (size) => size },
      { title: "Stranded", value: (_, i) => result.left[i] },
    ],
  });

export const view: View<"stripes", State> = {
  kind: "stripes",
  title: "The bound",
  about:
    "The puzzle behind btrfs capacity. How many stripes fit in containers of unequal size, and how much is stranded?",
  terms: {
    stripe: "one unit from each of several different containers",
    stranded: "left over, because too few other containers have room to complete a stripe",
  },
  examples: [
    example("One container too large", [9, 3, 2], 2),
    example("Unequal, yet nothing stranded", [5, 4, 3, 2], 2),
    example("Two too large for stripes of three", [20, 14, 4, 3, 2], 3),
  ],
  initialState: { step: 0 },
  editor,
  picture: (_, solved) => bars(solved, solved.result.left, "Stranded"),
  panels: (scene, solved) => {
    const { bounds, bounding_q: boundingQ } = solved.result;
    return [
      { title: "Why", draw: () => boundsTable({ bounds, boundingQ, name: containerName, format: count }) },
      { title: "Step through", draw: () => steps(scene, solved) },
      { title: "Containers", draw: () => table(solved) },
    ];
  },
};
