// The selected partition in its own figures, then its start against the physical sectors, and last the theory.
import { html, nothing, svg } from "lit";
import type { Partition } from "../../../generated/partitions.js";
import { binaryBytes } from "../../ui/format.js";
import { block } from "../../ui/palette.js";
import { actions, button, type Content, hint, more } from "../../ui/parts.js";
import { picture } from "../../ui/picture.js";
import { working } from "../align/working.js";
import { hueFor } from "./disk-bar.js";
import { type SolvedTable, selectedIn, type TableScene } from "./scene.js";
import { stepper } from "./zoom.js";

const [CELLS, HEIGHT, BLOCKS_TOP, SECTORS_TOP] = [4, 30, 18, 56];

/** The first blocks of the file system, over the physical sectors that they lie on. */
function acrossSectors({ result }: SolvedTable, partition: Partition): Content {
  const { physical_sector_bytes: physical } = result;
  const shift = partition.physical_offset_bytes / physical;
  const hue = hueFor(partition);
  const draw = (width: number) => {
    const pitch = width / (CELLS + (shift > 0 ? 1 : 0));
    const box = (cell: number, y: number) => ({ x: cell * pitch + 1, y, width: pitch - 2, height: HEIGHT });
    const blocks = Array.from({ length: CELLS }, (_, i) => {
      const { x, y } = box(i + shift, BLOCKS_TOP);
      return svg`${block(box(i + shift, y), { hue })}<text class="on-fill" x=${x + 6} y=${y + 19}>Block ${i + 1}</text>`;
    });
    const sectors = Array.from({ length: Math.ceil(CELLS + shift) }, (_, i) =>
      block(box(i, SECTORS_TOP), i < 1 + shift ? { hue: "slate", texture: "hatch" } : { hue: "empty" }),
    );
    const edges = [shift, shift + 1].map((cell) => `M${cell * pitch + 0.5} ${BLOCKS_TOP}V${SECTORS_TOP + HEIGHT}`);
    const body = svg`<text class="muted" x="1" y="11">What the file system writes</text>${blocks}${sectors}
      <path class="ruler-mark" stroke-dasharray="3 2" d=${edges.join("")}></path>
      <text class="muted" x="1" y=${SECTORS_TOP + HEIGHT + 15}>What the disk writes: sectors of ${binaryBytes(physical)}</text>`;
    return { height: SECTORS_TOP + HEIGHT + 18, body };
  };
  return picture({
    label: `The first blocks of partition ${partition.number}, each on ${shift > 0 ? "two physical sectors" : "one physical sector"}`,
    legend: [{ label: "Rewritten when block 1 is written", hue: "slate", texture: "hatch" }],
    draw,
  });
}

export function why(scene: TableScene, solved: SolvedTable): Content {
  const partition = selectedIn(scene, solved);
  if (!partition) return hint("There is no partition to explain yet.");
  const { start, capacity, interval } = partition.ruler;
  const explore = () => scene.edit({ version: 1, kind: "align", start, capacity, interval });
  return [
    stepper(scene, solved, partition),
    html`<p>${partition.why_start}</p>`,
    partition.role === "extended" ? nothing : acrossSectors(solved, partition),
    html`<p>${partition.why_end}</p>`,
    more("Theory: aligning the end", [
      working(partition.ruler),
      actions(button("Drag these figures on a ruler", explore)),
    ]),
  ];
}
