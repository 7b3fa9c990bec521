// Your turn: the user puts items on disks. That edits the instance's layout, which Rust scores.
import { html, nothing, svg } from "lit";
import type { Score } from "../../../generated/placement.js";
import { count } from "../../ui/format.js";
import type { Box } from "../../ui/palette.js";
import { actions, button, type Content, facts, hint, note } from "../../ui/parts.js";
import { picture } from "../../ui/picture.js";
import { whenAnswered } from "../../ui/reply.js";
import { columnsOf, drawColumns, legendOf } from "./columns.js";
import { demandBars, trackEnd, UNSERVED } from "./demands.js";
import { halves } from "./halves.js";
import { colorName, diskAt } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

interface Target {
  label: string;
  press(): void;
  isPicked?: boolean;
  isDisabled?: boolean;
  /** Selects the target that gets the focus after a key, which saves going through all the others. */
  next: string;
}

/** Lays a button over part of a picture. */
function target({ label, press, isPicked, isDisabled, next }: Target, { x, y, width, height }: Box, content: Content) {
  const onKey = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (isDisabled) return;
    (event.currentTarget as SVGElement).ownerSVGElement?.querySelector<SVGElement>(next)?.focus();
    press();
  };
  return svg`${content}<g class="pickable" role="button" tabindex="0" aria-label=${label}
    aria-pressed=${isPicked ?? nothing} aria-disabled=${isDisabled ?? nothing}
    @click=${() => isDisabled || press()} @keydown=${onKey}>
    <rect class="row-area turn-area" x=${x} y=${y} width=${width} height=${height} rx="5"></rect></g>`;
}

function setLayout(scene: PlacementScene, layout: Placed["instance"]["layout"]): void {
  scene.bind("layout").set(layout?.length ? layout : undefined);
}

/** What pressing a disk does with the picked item, in full and in a word or two. */
function moveOn(scene: PlacementScene, { instance }: Placed, disk: number, color: number): Target & { word: string } {
  // The layout as it is now, since a quick hand runs ahead of the scores.
  const { layout = [] } = scene.instance;
  const [item, { name, storage }] = [colorName(instance, color), diskAt(instance, disk)];
  const held = new Set(layout.filter((copy) => copy.disk === disk).map((copy) => copy.color));
  const next = '[aria-pressed="true"]';
  if (held.has(color)) {
    const press = () =>
      setLayout(
        scene,
        layout.filter((copy) => copy.disk !== disk || copy.color !== color),
      );
    return { word: "Take off", label: `Take ${item} off ${name}`, press, next };
  }
  const press = () => setLayout(scene, [...layout, { disk, color }]);
  return held.size < storage
    ? { word: "Put here", label: `Put ${item} on ${name}`, press, next }
    : { word: "", label: `${name} has no free slot`, press, next, isDisabled: true };
}

function board(scene: PlacementScene, solved: Placed, { board }: Score): Content {
  const { instance } = solved;
  const picked = instance.colors[scene.state.picked] ? scene.state.picked : 0;
  const item = (color: number, row: Content, box: Box) => {
    const label = `${colorName(instance, color)}, wanted by ${count(instance.colors[color]?.demand ?? 0)}`;
    const press = () => scene.setState({ picked: color });
    return target({ label, press, isPicked: color === picked, next: ".pickable:not([aria-pressed])" }, box, row);
  };
  const disk = (disk: number, column: Content, _: Box, around: Box) => {
    const move = moveOn(scene, solved, disk, picked);
    const word = svg`<text class="turn-move" text-anchor="middle" x=${around.x + around.width / 2} y=${around.y + 14}>${move.word}</text>`;
    return target(move, around, [column, word]);
  };
  const columns = columnsOf(instance, board);
  // The columns stop short of the top, which has the word for the move.
  const disks = { ...columns, scale: columns.scale * 1.2, wrap: disk };
  const most = trackEnd(
    instance.colors.map(({ demand }) => demand),
    false,
  );
  return picture({
    label: "Your layout",
    legend: [UNSERVED, ...legendOf(columns)],
    interactive: true,
    draw: (width) =>
      halves(
        width,
        {
          title: "1. Pick an item",
          draw: (width) => demandBars({ instance, most, shortfalls: board.shortfalls, wrap: item }, width),
        },
        { title: "2. Pick a disk for it", draw: (width, beside) => drawColumns(scene, disks, width, beside) },
      ),
  });
}

function scores({ yours, window, best, optimal }: Score): Content {
  return facts([
    { label: "You serve", value: count(yours) },
    { label: "Sliding window", value: count(window) },
    { label: optimal ? "Optimum" : "Best found", value: count(best) },
  ]);
}

export function yourTurn(scene: PlacementScene): Content {
  return whenAnswered(scene.ask("score", {}), (score, about) => {
    if (!score) return "";
    const { keep_all, max_moves, layout } = about.instance;
    const rules =
      keep_all || max_moves != null ? " The scores ignore your rules on keeping items and on new copies." : "";
    return [
      scores(score),
      board(scene, about, score),
      html`<div role="status">${note(score.is_won ? "good" : "info", score.verdict)}</div>`,
      hint(`An item may go on several disks, and its clients are shared among them as well as possible.${rules}`),
      actions(button("Start again", () => setLayout(scene, undefined), { disabled: !layout?.length })),
    ];
  });
}
