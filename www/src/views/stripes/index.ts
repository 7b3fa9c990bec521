import { html } from "lit";
import type { Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { numberField } from "../../ui/fields.js";
import { count, counted, listed } from "../../ui/format.js";
import { type Content, group, more } from "../../ui/parts.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { rowsEditor } from "../../ui/rows.js";
import { dataTable } from "../../ui/table.js";
import type { Example, Scene, View } from "../view.js";
import { boundsTable } from "./bounds.js";

interface State {
  /** A link may put anything here. */
  step: unknown;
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
  const step = Math.max(0, Math.min(Math.trunc(Number(scene.state.step)) || 0, result.steps));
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

function why({ instance, result: { bounds, bounding_q: boundingQ, steps } }: Solved<"stripes">): Content {
  const bound = bounds.find(({ q }) => q === boundingQ);
  const largest = boundingQ === 1 ? "largest container gives" : `${count(boundingQ)} largest containers each give`;
  const sum = bound && `${counted(bound.rest, "unit")}, and each stripe takes ${count(bound.share)} of those`;
  const premise =
    boundingQ > 0 ? `Your ${largest} one unit to a stripe at most. The others hold` : "Your containers hold";
  const sentence =
    instance.width > instance.containers.length
      ? `A stripe takes from ${counted(instance.width, "container")}, and you have ${count(instance.containers.length)}.`
      : `${premise} ${sum}. That is enough for ${counted(steps, "stripe")}.`;
  return [
    html`<p>${sentence}</p>`,
    more("Theory: every limit", boundsTable({ bounds, boundingQ, name: containerName, format: count })),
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
  initialState: { step: 0 },
  shared: ["step"],
  editor,
  picture: (_, solved) => bars(solved, solved.result.left, "Stranded"),
  panels: (scene, solved) => [
    { id: "why", title: "Why", draw: () => why(solved) },
    { id: "step-through", title: "Step through", draw: () => steps(scene, solved) },
    { id: "containers", title: "Containers", draw: () => table(solved) },
  ],
};
