// The player: for each disk, the window grows and slides over the sorted items until it reaches the load limit.
import { html, svg } from "lit";
import type { Frame } from "../../../generated/placement.js";
import { clipped, compact, count, counted } from "../../ui/format.js";
import { type Box, block, hueOf } from "../../ui/palette.js";
import { actions, button, type Content, hint } from "../../ui/parts.js";
import { picture, textWidth } from "../../ui/picture.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { columnsOf, drawColumns } from "./columns.js";
import { type Drawing, halves } from "./halves.js";
import { litShapes } from "./light.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

const [FRAME, TOP, FLOOR] = [20, 40, 170];
/** A window of more items than this is given by its sum alone. */
const MOST_TERMS = 5;

const isTaken = ({ verdict }: Frame): boolean => verdict === "reaches" || verdict === "last";

/** Such as `1 + 2 = 3`. */
function sumOf({ bars, sum }: Frame): string {
  const terms = bars.filter((bar) => bar.is_inside).map((bar) => count(bar.clients));
  return terms.length > 1 && terms.length <= MOST_TERMS ? `${terms.join(" + ")} = ${count(sum)}` : count(sum);
}

function drawWindow({ instance }: Placed, frame: Frame, pitch: number, width: number): Content {
  const first = frame.bars.findIndex((bar) => bar.is_inside);
  if (first < 0) return svg`<text y=${FLOOR / 2}>No client is waiting.</text>`;
  const [x, length] = [2 + first * pitch, frame.bars.filter((bar) => bar.is_inside).length * pitch];
  const label = `${sumOf(frame)} ${frame.verdict === "reaches" ? "≥" : "<"} ${count(diskAt(instance, frame.disk).load)}`;
  const half = textWidth(label) / 2;
  return svg`<rect class="sliding-window ${isTaken(frame) ? "is-taken" : ""}" x=${x} y=${FRAME} width=${length}
      height=${FLOOR + 4 - FRAME} rx="4"></rect>
    <text class="strong" text-anchor="middle" x=${Math.max(half, Math.min(width - half, x + length / 2))} y=${FRAME - 7}>${label}</text>`;
}

function drawBars(scene: PlacementScene, solved: Placed, frame: Frame, width: number): Drawing {
  const pitch = Math.min(64, (width - 4) / frame.bars.length);
  const scale = (FLOOR - TOP) / Math.max(1, ...frame.bars.map((bar) => bar.clients));
  const hasNames = frame.bars.every(({ color }) => textWidth(colorName(solved.instance, color)) < pitch);
  const bars = frame.bars.map(({ color, clients, taken }, i) => {
    const height = Math.max(2, clients * scale);
    const box = { x: 2 + (i + 0.1) * pitch, y: FLOOR - height, width: 0.8 * pitch, height };
    const [hue, name, label] = [hueOf(color), colorName(solved.instance, color), compact(clients)];
    const text = (y: number, words: string) =>
      svg`<text text-anchor="middle" x=${box.x + box.width / 2} y=${y}>${words}</text>`;
    return litShapes(scene, color, [
      block(box, { hue }, `${name}: ${counted(clients, "client")} waiting`),
      taken > 0 && taken < clients
        ? block({ ...box, height: height * (1 - taken / clients) }, { hue, texture: "hatch" })
        : "",
      textWidth(label) < pitch ? text(box.y - 5, label) : "",
      hasNames ? text(FLOOR + 20, name) : "",
    ]);
  });
  const body = svg`${drawWindow(solved, frame, pitch, width)}${bars}
    <text class="muted" y=${FLOOR + 20}>${frame.before > 0 ? `← ${count(frame.before)} smaller` : ""}</text>
    <text class="muted" text-anchor="end" x=${width} y=${FLOOR + 20}>${frame.after > 0 ? `${count(frame.after)} larger →` : ""}</text>`;
  return { height: FLOOR + 24, body };
}

function draw(scene: PlacementScene, solved: Placed, frame: Frame, width: number): Drawing {
  const bars = (width: number) => drawBars(scene, solved, frame, width);
  if (!frame.board) return bars(width);
  const wrap = (disk: number, column: Content, _: Box, { x, y, width, height }: Box) => [
    disk === frame.disk
      ? svg`<rect class="sliding-window" x=${x} y=${y} width=${width} height=${height} rx="4"></rect>`
      : "",
    column,
  ];
  const columns = { ...columnsOf(solved.instance, frame.board), wrap };
  return halves(
    width,
    { title: "Clients waiting, from fewest to most", draw: bars },
    { title: `${counted(frame.served, "client")} served so far`, draw: (width) => drawColumns(scene, columns, width) },
  );
}

function story({ instance }: Placed, frame: Frame): string {
  const { name, storage, load } = diskAt(instance, frame.disk);
  const [disk, limit] = [clipped(name, 40), `${clipped(name, 40)}’s load limit of ${count(load)}`];
  if (frame.sum === 0) return `${disk} has nothing left to take.`;
  const split = frame.bars.find((bar) => bar.taken > 0 && bar.taken < bar.clients);
  const rest = split
    ? ` ${clipped(colorName(instance, split.color), 40)} is split: ${count(split.clients - split.taken)} of its clients, hatched, must wait for another disk.`
    : "";
  const short = `${sumOf(frame)} is short of ${limit}`;
  return {
    grows: `Rejected: ${short}. A slot is free, so the window grows.`,
    slides: `Rejected: ${short}. The disk has only ${counted(storage, "slot")}, so the window slides.`,
    reaches: `Taken: ${sumOf(frame)} is the first sum to reach ${limit}.${rest}`,
    last: `Taken: ${short}, but the list ends here, and no window holds more.`,
  }[frame.verdict];
}

export function steps(scene: PlacementScene): Content {
  const { position, step: filled } = scene.state;
  const whole = (value: number) => Math.min(2 ** 31, Math.max(0, Math.trunc(value)));
  const reply = scene.ask("frame", { position: whole(position + 1), filled: whole(filled) });
  return whenAnswered(reply, (frame, about) => {
    if (!frame) return hint("No disk has both slots and a load limit, so the window has nothing to fill.");
    const isOver = frame.position === frame.positions;
    const seek = (position: number) => scene.setState({ position, step: 0 });
    const fill = () => scene.setState({ position: 0, step: frame.filled + 1 });
    // The player does not wait for the frame, or it would lose quick presses.
    const at = filled > 0 ? frame.position - 1 : Math.min(whole(position), frame.positions - 1);
    return [
      player({ unit: "Move", last: frame.positions - 1, position: at, seek, pace: 1500 }),
      html`<p class="window-story" aria-live="polite">${story(about, frame)}
        ${isOver ? `In all, the sliding window serves ${counted(frame.served, "client")}.` : ""}</p>`,
      picture({
        label: "The items that clients are waiting for, from the least wanted to the most, and the window on them",
        draw: (width) => draw(scene, about, frame, width),
      }),
      actions(button("Fill the next disk", fill, { disabled: isOver })),
    ];
  });
}
