// The way from today's layout: what each number of moves gains, the commands, and the moves in order.
import { html } from "lit";
import type { Batch, Curve, Move, Point } from "../../../generated/replicas.js";
import { columnOf } from "../../api/unpack.js";
import { lineChart } from "../../ui/chart.js";
import { codeBlock } from "../../ui/copy.js";
import { download } from "../../ui/download.js";
import { clipped, count, counted, percent } from "../../ui/format.js";
import { paged } from "../../ui/pages.js";
import { actions, button, type Content, group, hint, more } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { colorName } from "../placement/names.js";
import { aboveText, nodeName, type ReplicasScene, type Spread, sizeText } from "./scene.js";

/** A longer body would take a moment to lay out, so it is only offered as a file. */
const LONGEST_SHOWN = 100_000;

const UNITS = ["Bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];

function chart({ result }: Spread, points: Point[], key: "moves" | "moved_bytes"): Content {
  // More moves can carry less, so a point is left out if another is lower at no more cost.
  const isBeaten = (point: Point) => points.some((other) => other[key] <= point[key] && other.excess < point.excess);
  const sorted = points.filter((point) => !isBeaten(point)).toSorted((a, b) => a[key] - b[key]);
  const most = sorted.at(-1)?.[key] ?? 0;
  // Counting in one unit keeps the ticks round.
  const power = key === "moved_bytes" && result.in_bytes ? Math.floor(Math.log2(Math.max(1, most)) / 10) : 0;
  const own = key === "moves" ? result.new_copies : result.moved_bytes;
  return lineChart({
    label: `The peak against ${key === "moves" ? "moves" : "size moved"}`,
    x: { title: key === "moves" ? "Moves" : `${result.in_bytes ? UNITS[power] : "Size"} moved`, whole: power === 0 },
    y: { title: "Peak above the mean", format: aboveText },
    xs: sorted.map((point) => point[key] / 1024 ** power),
    series: [{ label: "The lowest found", values: sorted.map((point) => point.excess) }],
    marks: result.possible && own < most ? [{ x: own / 1024 ** power, label: "Shown above" }] : [],
    height: 190,
    csv: `replicas-${key}.csv`,
  });
}

function curve(scene: ReplicasScene, { points, bargain }: Curve, solved: Spread): Content {
  if (points.length < 2) return "";
  const moves = counted(bargain?.point.moves ?? 0, "move");
  const hasSizes = points.some((point) => point.moved_bytes !== point.moves);
  const limit = () => scene.bind("max_moves").set(bargain?.point.moves);
  return [
    bargain &&
      html`<p>With ${moves} you get ${percent(bargain.gain)} of the gain, and a peak
        ${aboveText(bargain.point.excess)} above the mean.</p>`,
    bargain && bargain.point.moves !== solved.instance.max_moves ? actions(button(`Allow only ${moves}`, limit)) : "",
    html`<div class="side-by-side">${chart(solved, points, "moves")}${hasSizes ? chart(solved, points, "moved_bytes") : ""}</div>`,
  ];
}

/** A file to download, and to look at if it is not too long. */
const file = (name: string, text: string, type: string, look?: "primary"): Content => [
  actions(button(`Download ${name}`, () => download(name, text, type), { icon: "download", look })),
  text.length > LONGEST_SHOWN ? "" : more(`Show ${name}`, codeBlock({ label: name, text })),
];

const batch = ({ file: name, body, command }: Batch): Content =>
  html`<div class="stack">
    ${file(name, body, "application/json")}${codeBlock({ label: `the commands for ${name}`, text: command })}
  </div>`;

function commands({ result: { batches, script, advice } }: Spread): Content {
  if (!advice || !script) return "";
  const draw = (from: number, to: number) => batches.slice(from, to).map(batch);
  const byHand = [
    hint("Start each batch only when the one before has ended."),
    paged({ total: batches.length, size: 1, label: "batches", draw }),
  ];
  return group(batches.length > 1 ? `Run this script, which has ${count(batches.length)} batches` : "Run this script", [
    html`<p>${advice.before}</p>`,
    file("moves.sh", script, "text/x-shellscript", "primary"),
    html`<p>${advice.after}</p>`,
    batches.length > 0 ? more("Run the batches by hand", byHand) : "",
  ]);
}

function list(solved: Spread): Content {
  const { instance, result } = solved;
  const size = ({ color }: Move) => columnOf(result, "colors", "bytes")[color] ?? 0;
  const name = (title: string, value: (move: Move) => string) => ({
    title,
    text: true,
    value,
    show: (move: Move) => clipped(value(move), 40),
  });
  const node = (index: number | null, none: string) => (index === null ? none : nodeName(solved, index));
  const hasBatches = (result.moves.at(-1)?.batch ?? 0) > 0;
  const table = dataTable<Move>({
    label: "Moves",
    rows: result.moves,
    pageSize: 10,
    csv: "replicas-moves.csv",
    columns: [
      name("Item", ({ color }) => colorName(instance, color)),
      name("From", ({ from }) => node(from, "(a new copy)")),
      name("To", ({ to }) => node(to, "(dropped)")),
      ...(instance.guessed?.sizes
        ? []
        : [{ title: "Size", value: size, show: (move: Move) => sizeText(solved, size(move)) }]),
      ...(hasBatches ? [{ title: "Batch", value: (move: Move) => move.batch + 1 }] : []),
    ],
  });
  const rule = hasBatches
    ? "The moves of a batch may run at once. Let it end before the next starts."
    : "They may all run at once.";
  return result.moves.length > 0 ? group("The moves", [table, hint(rule)]) : "";
}

function adoptButton(scene: ReplicasScene, { result }: Spread): Content {
  const [nodes, items] = [columnOf(result, "assignments", "disk"), columnOf(result, "assignments", "color")];
  const adopt = () => scene.bind("layout").set(Array.from(nodes, (disk, i) => ({ disk, color: items[i] })));
  return actions(button("Use this as my layout", adopt, { disabled: scene.busy || !result.possible }));
}

export function moves(scene: ReplicasScene, solved: Spread): Content {
  if (solved.result.layout_peak == null) {
    return [
      html`<p>Paste your cluster’s listing, to get the few moves that even it out. Or start from the placement above,
        and then add or drain a node.</p>`,
      adoptButton(scene, solved),
    ];
  }
  const isUnmoved = solved.result.possible && solved.result.new_copies === 0 && !solved.result.advice;
  return [
    isUnmoved ? hint("No copy needs to move.") : "",
    whenAnswered(scene.ask("curve", {}), (answer, about) => curve(scene, answer, about)),
    commands(solved),
    list(solved),
  ];
}
