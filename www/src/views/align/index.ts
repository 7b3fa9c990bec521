import type { Solved } from "../../api/types.js";
import { textField } from "../../ui/fields.js";
import { count } from "../../ui/format.js";
import { type Content, hint } from "../../ui/parts.js";
import type { Example, Scene, View } from "../view.js";

import { handles } from "./handles.js";
import { ruler } from "./ruler.js";
import { working } from "./working.js";

const CYLINDER = 8_225_280;

const example = (title: string, start: number, capacity: number | string, interval: number): Example<"align"> => ({
  title,
  instance: { version: 1, kind: "align", start, capacity, interval },
});

function editor(scene: Scene<"align">, solved: Solved<"align"> | undefined): Content {
  const input = (label: string, field: "start" | "capacity" | "interval", meaning: string) => {
    const binding = scene.bind(field);
    const set = (text: unknown) => binding.set(/^\d{1,15}$/.test(String(text)) ? Number(text) : text);
    const reading = solved && typeof binding.value === "string" ? `: ${count(solved.result[field])}` : "";
    return textField(label, { ...binding, set }, { hint: meaning + reading });
  };
  return [
    input("Start", "start", "Where the partition begins"),
    input("Capacity", "capacity", "What it must hold"),
    input("Interval", "interval", "The distance between boundaries"),
    hint("Use any one unit, or sizes such as 100 MiB."),
  ];
}

function picture(scene: Scene<"align">, { result }: Solved<"align">): Content {
  const drawn = ruler({
    label: `A partition from ${count(result.start)} to ${count(result.end)}, with a boundary every ${count(result.interval)}`,
    alignment: result,
    end: result.end,
    hue: "blue",
    position: count,
    length: count,
    handles: (scale) => handles(scene, result, scale),
  });
  return [drawn, hint("Drag the handles, or use the arrow keys on them, to change the start and the capacity.")];
}

export const view: View<"align"> = {
  kind: "align",
  title: "Theory: one end",
  about:
    "A partition must hold its capacity and end just before a boundary. Where does it end, and is any space wasted?",
  terms: {
    boundary: "a multiple of the interval, such as the start of a cylinder or of a MiB",
    padding: "what takes the capacity up to the next whole interval",
    offset: "how far the start is past the boundary before it",
  },
  examples: [
    example("The padding covers the offset", 13, 24, 10),
    example("One more interval is needed", 17, 26, 10),
    example("A start on a boundary", 512, 618, 512),
    example("100 MiB from sector 63, in cylinders", 32_256, "100 MiB", CYLINDER),
    example("Whole cylinders waste one", CYLINDER, 10 * CYLINDER, CYLINDER),
  ],
  initialState: {},

  editor,
  picture,
  panels: (_, { result }) => [{ id: "why", title: "Why", draw: () => working(result) }],
};
