import { html } from "lit";
import type { RegionRow, Why } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { binaryBytes, count, counted, listed } from "../../ui/format.js";
import { actions, button, type Content, group } from "../../ui/parts.js";
import { player } from "../../ui/player.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { boundsTable } from "../stripes/bounds.js";
import { diskBars } from "./picture.js";
import type { PoolScene } from "./state.js";
import { diskName, type Units, unitsOf } from "./words.js";

/** A link may carry any number. */
const whole = (value: number): number => Math.min(Math.max(0, Math.floor(value)), 2 ** 31);

function regions(scene: PoolScene, why: Why, units: Units): Content {
  return group("Regions", [
    html`<p>A striped chunk spans as many disks as it can, so chunks narrow as the small disks fill.</p>`,
    dataTable<RegionRow>({
      label: "Regions",
      rows: why.regions,
      marked: (_, i) => i === why.region,
      columns: [
        { title: "Region", value: (_, i) => i + 1 },
        { title: "Width", show: (row) => counted(row.width, "disk") },
        { title: "Data stripes", value: (row) => row.data_stripes },
        { title: "Holds", show: (row) => units.cell(row.bytes) },
        {
          title: "Bound",
          show: (_, region) =>
            button("Show", () => scene.setState({ region }), { name: `Show the bound of region ${region + 1}` }),
        },
      ],
    }),
  ]);
}

function explanation(scene: PoolScene, why: Why, solved: Solved<"btrfs">): Content {
  const { instance, result } = solved;
  const units = unitsOf(result);
  const width = why.regions[why.region]?.width;
  if (!width) return html`<p>${result.bound_sentence}</p>`;
  const isStriped = why.regions.length > 1 || why.regions.some((region) => region.data_stripes > 1);
  const exact = result.in_use ? result.new_chunk_bytes : result.usable_bytes;
  const edit = () => scene.edit({ version: 1, kind: "stripes", containers: why.containers, width });
  return [
    html`<p><strong>${result.bound_sentence}</strong> Ideally the ${result.in_use ? "unallocated space" : "disks"} would hold
      ${units.both(result.ideal_bytes)}. Metadata and whole chunks make that ${units.both(exact)}.</p>`,
    isStriped ? regions(scene, why, units) : "",
    group(`Theory: the bound for chunks on ${counted(width, "disk")}`, [
      boundsTable({
        bounds: why.bounds,
        boundingQ: why.bounding_q,
        name: (i) => diskName(instance, i),
        format: units.show,
      }),
      actions(button("Edit this bound by itself, in GiB", edit)),
    ]),
  ];
}

export const why = (scene: PoolScene): Content =>
  whenAnswered(scene.ask("why", { region: whole(scene.state.region) }), (answer, about) =>
    explanation(scene, answer, about),
  );

export function stepThrough(scene: PoolScene): Content {
  return whenAnswered(scene.ask("frame", { step: whole(scene.state.step) }), (frame, { instance, result }) => {
    const units = unitsOf(result);
    const disks = listed(frame.taken.map((i) => diskName(instance, i)));
    const latest =
      frame.step === 0
        ? "Metadata is set aside. Each data chunk now goes to the disks with the most room."
        : `Chunk ${count(frame.step)} takes a stripe of ${binaryBytes(frame.stripe_bytes)} on ${disks}.`;
    return [
      player({
        unit: "Chunk",
        last: frame.last,
        position: Math.min(whole(scene.state.step), frame.last),
        seek: (step) => scene.setState({ step }),
      }),
      diskBars(instance, frame.devices, frame.taken, units),
      html`<p>${latest} The pool holds ${units.both(frame.usable_bytes)}${frame.step === frame.last ? ", and no more fits" : " so far"}.</p>`,
    ];
  });
}
