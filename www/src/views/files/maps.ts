// The five maps, and the one timeline that drives them.
import { html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Frame, Picture } from "../../../generated/files.js";
import type { Question, Solved } from "../../api/types.js";
import { numberField } from "../../ui/fields.js";
import { count } from "../../ui/format.js";
import { actions, button, type Content, hint } from "../../ui/parts.js";
import { picture } from "../../ui/picture.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { CELLS, drawMap, type MapOptions, PAINTS } from "./map.js";
import { titleOf } from "./names.js";
import { type FilesScene, isWhole } from "./state.js";
import { entryText, eventText, operationText } from "./story.js";

type FrameQuestion = Question<"files", "frame">;

const lastAsked = new WeakMap<Solved<"files">, { question: FrameQuestion; reply: { pending: boolean } }>();

/** Lets the frame under way finish first. Were each move to supersede it, a drag would show nothing until it stopped. */
function askFrame(scene: FilesScene, solved: Solved<"files">, wanted: FrameQuestion) {
  const last = lastAsked.get(solved);
  const question = last?.reply.pending ? last.question : wanted;
  const reply = scene.ask("frame", question);
  lastAsked.set(solved, { question, reply });
  return reply;
}

function oneMap(frame: Frame, map: Picture, options: MapOptions): Content {
  const perCell = frame.blocks_per_cell > 1 ? `, ${count(frame.blocks_per_cell)} blocks to a cell` : "";
  const legend = [
    { label: map.links ? "f0: data of file 0" : "Data, by file id", ...PAINTS.data },
    { label: map.links ? "i0: its index block" : "Index block", ...PAINTS.index },
    { label: "The FAT", ...PAINTS.table },
    { label: "Free", ...PAINTS.free },
  ];
  return html`<div class="method">
    <p class="method-title"><strong>${titleOf(map.method)}</strong>
      <span class=${map.event?.rejected ? "is-rejected" : ""}>${eventText(map, frame.operation)}</span></p>
    ${picture({
      label: `${titleOf(map.method)}: ${count(map.blocks_free)} of ${count(frame.blocks)} blocks free${perCell}`,
      legend: map === frame.methods.at(-1) ? legend : [],
      draw: (width) => drawMap(map, width, options),
    })}
  </div>`;
}

const entries = (frame: Frame, file: number): Content =>
  html`<div class="entries">${dataTable<Picture>({
    label: `Where file ${file} lies`,
    rows: frame.methods,
    columns: [
      { title: `File ${file}`, value: ({ method }) => titleOf(method) },
      { title: "Directory entry", text: true, value: (map) => entryText(map)[0] },
      { title: "Blocks", text: true, value: (map) => entryText(map)[1] },
    ],
  })}</div>`;

function selection(scene: FilesScene, frame: Frame, selected: number | undefined): Content {
  const binding = scene.bindState("file");
  const error = binding.value === selected ? undefined : "Use a file’s id.";
  const scale = frame.blocks_per_cell > 1 ? ` Each cell is ${count(frame.blocks_per_cell)} blocks.` : "";
  return [
    html`<div class="selection">${numberField("Show file", { ...binding, error }, { placeholder: "id" })}
      ${hint(`Or click a file on any map. Blocks run from left to right, row by row.${scale}`)}</div>`,
    selected === undefined ? nothing : entries(frame, selected),
  ];
}

export function maps(scene: FilesScene, solved: Solved<"files">): Content {
  const last = solved.result.operations;
  const step = Math.min(scene.state.step ?? last, last);
  const { file } = scene.state;
  const selected = isWhole(file) && file < 2 ** 32 ? file : undefined;
  const reply = askFrame(scene, solved, { step, cells: CELLS, file: selected });
  const seek = (to: number) => scene.setState({ step: to < last ? to : undefined });
  const jump = (label: string, to: number | null | undefined) => button(label, () => to && seek(to), { disabled: !to });
  const shown = reply.answer?.value;
  const options = { selected, select: (file: number | undefined) => scene.setState({ file }) };
  return [
    player({ unit: "Operation", last, position: step, seek }),
    html`<div class="moment">
      <p>${shown && (shown.operation ? operationText(shown.operation) : "The disk starts empty.")}</p>
      ${actions(jump("Next rejection", shown?.next_rejection), jump("Next compaction", shown?.next_compaction))}
    </div>`,
    whenAnswered(reply, (frame) => [
      guard([frame, selected], () => frame.methods.map((map) => oneMap(frame, map, options))),
      selection(scene, frame, selected),
    ]),
  ];
}
