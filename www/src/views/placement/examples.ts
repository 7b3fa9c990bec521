import type { Color, Disk } from "../../../generated/placement.js";
import type { Instance } from "../../api/types.js";
import { range } from "../../ui/pages.js";
import type { Example } from "../view.js";

function example(
  title: string,
  disks: Disk[],
  colors: Color[],
  rest: Partial<Instance<"placement">> = {},
): Example<"placement"> {
  // With a `view`, an example does not keep the open panel, which might be one that hides the picture.
  return { title, instance: { version: 1, kind: "placement", disks, colors, view: {}, ...rest } };
}

const unnamed = (demands: number[]): Color[] => demands.map((demand) => ({ demand }));
const numbered = (noun: string, demands: number[]): Color[] =>
  demands.map((demand, i) => ({ name: `${noun} ${i + 1}`, demand }));
const falling = (length: number, demand: (rank: number) => number): number[] =>
  range(1, length + 1).map((rank) => Math.round(demand(rank)));

const FILMS = {
  Heist: 128,
  Western: 71,
  Musical: 46,
  Noir: 37,
  Comedy: 29,
  Horror: 22,
  "Sci-fi": 18,
  Drama: 15,
  Nature: 12,
  Sports: 9,
  Opera: 8,
  Silent: 5,
};

export const examples = [
  example(
    "Twelve films on four servers",
    [{ name: "Server", storage: 3, load: 100, count: 4 }],
    Object.entries(FILMS).map(([name, demand]) => ({ name, demand })),
  ),
  example(
    "The paper’s video server",
    [{ name: "Node", storage: 12, load: 40, count: 6 }],
    numbered(
      "Video",
      falling(72, (rank) => Math.max(1, 48.5 / rank)),
    ),
  ),
  // The loads are the first layer of the example in the README of DeepSeek's EPLB.
  example(
    "Experts on GPUs, if tokens can be steered",
    [{ name: "GPU", storage: 2, load: 130, count: 8 }],
    numbered("Expert", [90, 132, 40, 61, 104, 165, 39, 4, 73, 56, 183, 86]),
  ),
  example(
    "Mixed nodes, and a layout to beat",
    [
      { name: "Flash", storage: 2, load: 160 },
      { name: "Hybrid", storage: 3, load: 90 },
      { name: "Archive", storage: 5, load: 50 },
    ],
    numbered("Shard", [110, 62, 40, 28, 21, 15, 11, 8, 5]),
    { layout: [1, 2, 2, 0, 1, 2, 2, 0, 1].map((disk, color) => ({ disk, color })), max_moves: 2 },
  ),
  example("Theory: where the sliding window slips", [{ storage: 2, load: 4, count: 2 }], unnamed([3, 2, 1, 1, 1]), {
    algorithm: "sliding-window",
    view: { panel: "step-through", theory: true },
  }),
  example("Theory: beat the sliding window", [{ storage: 2, load: 10, count: 3 }], unnamed([11, 7, 5, 4, 2, 1]), {
    view: { panel: "your-layout", theory: true },
  }),
  example(
    "Theory: the worst case for 4 slots",
    [{ storage: 4, load: 6, count: 3 }],
    unnamed(falling(12, (rank) => (rank > 2 ? 1 : 4))),
    { view: { panel: "why", theory: true } },
  ),
  example(
    "A long search: 200 disks",
    [{ storage: 3, load: 200, count: 200 }],
    unnamed(falling(600, (rank) => 841 / Math.sqrt(rank))),
  ),
] as const;
