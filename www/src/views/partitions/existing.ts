// The partitions that are on the disk: a row to resize or delete each, and their sectors for those who type them in.
import { html, nothing } from "lit";
import type { Existing, Partition } from "../../../generated/partitions.js";
import { withSuggestion } from "../../api/partitions.js";
import { amountField, numberField } from "../../ui/fields.js";
import { binaryBytes } from "../../ui/format.js";
import { paged } from "../../ui/pages.js";
import { actions, button, type Content, group, hint } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { changeOf, existingIn, newSizeOf, setChange } from "./changes.js";
import { hasTable, type SolvedTable, type TableScene, titleOf } from "./scene.js";

function row(scene: TableScene, solved: SolvedTable, partition: Partition): Content {
  const { number, size_bytes: bytes } = partition;
  const isDeleted = changeOf(scene, number)?.delete === number;
  const newBytes = solved.result.changed.find((change) => change.number === number)?.new_bytes || bytes;
  const size = newSizeOf(scene, number);
  const offer = solved.result.offers.find((offer) => offer.number === number);
  const grow = () => offer && scene.edit(withSuggestion(scene.instance, offer));
  const toggle = () => setChange(scene, number, isDeleted ? undefined : { delete: number });
  return html`<div class="existing-row ${isDeleted ? "is-deleted" : ""}">
    <div class="existing-title"><strong>${number} ${titleOf(partition)}</strong>
      <span class="hint">${binaryBytes(bytes)}${newBytes === bytes ? "" : ` → ${binaryBytes(newBytes)}`}</span></div>
    ${
      isDeleted
        ? html`<span class="existing-fate hint">To be deleted</span>`
        : html`${amountField(`New size of partition ${number}`, size, { bare: true, placeholder: "New size" })}
          ${button("Grow", grow, { look: "quiet", disabled: !offer, name: `Grow partition ${number} as far as it can` })}`
    }
    ${button(`${isDeleted ? "Keep" : "Delete"} partition ${number}`, toggle, { icon: isDeleted ? "undo" : "close", look: "icon" })}
  </div>`;
}

/** Keeps what describes the disk itself, and the partitions to add. */
export function startAfresh(scene: TableScene): void {
  const { version, kind, disk, label, grain, policy, geometry, requests } = scene.instance;
  const { sector_size, physical_sector_size, optimal_io_size, alignment_offset } = scene.instance;
  const sectors = { sector_size, physical_sector_size, optimal_io_size, alignment_offset };
  scene.edit({ version, kind, disk, label, ...sectors, grain, policy, geometry, requests });
}

export function onTheDisk(scene: TableScene, solved: SolvedTable | undefined): Content {
  if (!hasTable(scene)) return nothing;
  const partitions = solved ? existingIn(solved) : [];
  const draw = (from: number, to: number) => solved && partitions.slice(from, to).map((p) => row(scene, solved, p));
  return group("On the disk now", [
    paged({ total: partitions.length, size: 12, label: "existing partitions", draw }),
    hint("Type a new size, or +20 GiB to add that much. To see if all this fits another disk, enter its size above."),
    actions(button("Start from an empty disk", () => startAfresh(scene))),
  ]);
}

export function sectorsEditor(scene: TableScene): Content {
  const { existing = [], changes } = scene.instance;
  const cell = (i: number, label: string, field: string) =>
    numberField(`${label} of existing partition ${i + 1}`, scene.bind(`existing[${i}].${field}`), { bare: true });
  // A change to a partition that is gone would be refused, and would have no row left to take it back in.
  const remove = (index: number) => {
    const left = changes?.filter((change) => (change.resize ?? change.delete) !== existing[index]?.number);
    scene.edit({ ...scene.instance, existing: existing.toSpliced(index, 1), ...(left && { changes: left }) });
  };
  return rowsEditor<Existing>({
    list: scene.bind("existing"),
    noun: "existing partition",
    columns: [
      ["No.", "0.4fr"],
      ["First sector", "1fr"],
      ["Last sector", "1fr"],
    ],
    cells: (i) => [cell(i, "Number", "number"), cell(i, "First sector", "start"), cell(i, "Last sector", "end")],
    create: (last) => {
      const start = Number(last?.end) + 1 || 2048;
      return { number: Number(last?.number) + 1 || 1, start, end: start + 2047 };
    },
    remove,
    faultAt: scene.problem?.path,
  });
}
