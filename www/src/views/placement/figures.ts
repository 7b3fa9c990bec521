import { html } from "lit";
import type { Point } from "../../../generated/placement.js";
import { lineChart } from "../../ui/chart.js";
import { percent } from "../../ui/format.js";
import { type Content, hint, segmented } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import type { PlacementScene } from "./scene.js";

const FIGURES = [
  [1, "1: θ = 1"],
  [0.5, "2: θ = 0.5"],
  [0, "3: θ = 0"],
] as const;

function chart(points: Point[]): Content {
  const line = (label: string, key: "best" | "window" | "tight_bound" | "earlier_bound") => ({
    label,
    values: points.map((point) => point[key]),
  });
  return lineChart({
    label: "Unserved clients against slots per disk",
    x: { title: "Slots per disk, k" },
    y: { title: "Unserved", format: percent },
    xs: points.map((point) => point.storage),
    series: [
      line(points.every((point) => point.optimal) ? "Optimum" : "Best found", "best"),
      line("Sliding window", "window"),
      line("The paper’s bound, 1/(1 + √k)²", "tight_bound"),
      line("The earlier bound, 1/(1 + k)", "earlier_bound"),
    ],
    height: 300,
    csv: "placement-figure.csv",
  });
}

/** The paper's Figures 1 to 3, with the optimum added. */
export function figures(scene: PlacementScene): Content {
  const theta = scene.state.figure;
  return [
    html`<p>The experiment of Golubchik and others, computed now: five disks of load 100, under demand that is even at
      θ = 1 and skewed at θ = 0. The optimum shows how much of the loss is the sliding window’s own.</p>`,
    segmented<number>("Figure", FIGURES, theta, (figure) => scene.setState({ figure })),
    whenAnswered(scene.ask("figure", { theta }), chart),
    hint("The paper does not give its number of items or clients. Here there are 5 × k items and 500 clients."),
  ];
}
