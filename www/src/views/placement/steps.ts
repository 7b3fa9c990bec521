// The player: the window slides over the sorted colors, once for each disk.
import { html, svg } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Frame } from "../../../generated/placement.js";
import { compact, count, counted } from "../../ui/format.js";
import { block, hueOf } from "../../ui/palette.js";
import { type Content, hint } from "../../ui/parts.js";
import { picture, textWidth } from "../../ui/picture.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { litShapes } from "./light.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

const [TOP, FLOOR] = [24, 170];

function drawBars(scene: PlacementScene, { instance }: Placed, frame: Frame, hasWindow: boolean, width: number) {
  const pitch = Math.min(56, (width - 4) / frame.bars.length);
  const scale = (FLOOR - TOP) / Math.max(1, ...frame.bars.map((bar) => bar.clients));
  const bars = frame.bars.map(({ color, clients, taken }, i) => {
    const height = Math.max(2, clients * scale);
    const box = { x: 2 + (i + 0.1) * pitch, y: FLOOR - height, width: 0.8 * pitch, height };
    const [hue, label] = [hueOf(color), compact(clients)];
    const isSplit = hasWindow && taken > 0 && taken < clients;
    return litShapes(scene, color, [
      block(box, { hue }, `${colorName(instance, color)}: ${counted(clients, "client")} waiting`),
      isSplit ? block({ ...box, height: height * (1 - taken / clients) }, { hue, texture: "hatch" }) : "",
      textWidth(label) < pitch
        ? svg`<text text-anchor="middle" x=${box.x + box.width / 2} y=${box.y - 5}>${label}</text>`
        : "",
    ]);
  });
  const first = frame.bars.findIndex((bar) => bar.taken > 0);
  const length = frame.bars.filter((bar) => bar.taken > 0).length;
  const window = svg`<rect class="sliding-window" .style="--start: ${-first * pitch}px" x=${2 + first * pitch} y="2"
    width=${length * pitch} height=${FLOOR + 2} rx="4"></rect>`;
  const body = svg`${hasWindow && first >= 0 ? keyed(frame.step, window) : ""}${bars}
    <text class="muted" y=${FLOOR + 20}>${frame.before > 0 ? `← ${count(frame.before)} smaller` : ""}</text>
    <text class="muted" text-anchor="end" x=${width} y=${FLOOR + 20}>${frame.after > 0 ? `${count(frame.after)} larger →` : ""}</text>`;
  return { height: FLOOR + (frame.before + frame.after > 0 ? 24 : 6), body };
}

function story({ instance }: Placed, frame: Frame): string {
  const { name, storage, load } = diskAt(instance, frame.disk);
  const split = frame.bars.find((bar) => bar.taken > 0 && bar.taken < bar.clients);
  const rest = split
    ? ` ${colorName(instance, split.color)} is split, and its hatched part goes back in the list.`
    : "";
  const took =
    frame.clients === load
      ? `takes the first run of at most ${counted(storage, "item")} that reaches its load limit of ${count(load)}.${rest}`
      : `finds no run that reaches its load limit of ${count(load)}, so it takes the largest items left: ${counted(frame.clients, "client")}.`;
  return `${name} ${frame.colors > 0 ? took : "has nothing left to take."} ${count(frame.served)} served so far.`;
}

export function steps(scene: PlacementScene): Content {
  const { step } = scene.state;
  return whenAnswered(scene.ask("frame", { step: Math.max(0, step - 1) }), (frame, about) => {
    if (!frame) return hint("No disk has both slots and a load limit, so the window has nothing to fill.");
    const seek = (step: number) => scene.setState({ step });
    return [
      hint(
        `This plays the sliding window, which serves ${counted(frame.total, "client")}. The placement above may differ.`,
      ),
      player({ unit: "Disk", last: frame.steps, position: Math.min(step, frame.steps), seek }),
      picture({
        label: "The unserved items from smallest to largest, and the window that this disk takes",
        draw: (width) => drawBars(scene, about, frame, step > 0, width),
      }),
      html`<p>${step > 0 ? story(about, frame) : "The sliding window lines up the items from least to most wanted, and fills the smallest disk first."}</p>`,
    ];
  });
}
