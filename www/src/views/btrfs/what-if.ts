import { html } from "lit";
import type { Curve, NewDisk, Removal } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { lineChart } from "../../ui/chart.js";
import { fieldRow, selectField, sizeField } from "../../ui/fields.js";
import { binaryBytes, bothBytes, bytes, counted } from "../../ui/format.js";
import { range } from "../../ui/pages.js";
import { actions, badge, button, type Content, facts, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { dataTable } from "../../ui/table.js";
import { diskName } from "./headline.js";
import { sizeCell } from "./picture.js";
import { apply, type PoolScene } from "./state.js";

const signed = (value: number): string => `${value < 0 ? "−" : "+"}${bytes(Math.abs(value))}`;

function advice({ useful_before: before, useful_after: after }: Curve, inUse: boolean): string {
  if (after === null) return "Under this profile a disk of any size is used in full.";
  const unbalanced = before !== null && before < 0.99 * after;
  const when = inUse ? "Without a balance" : "If the pool is already full and you do not balance";
  return `On the new disk, anything beyond ${bothBytes(after)} is wasted.${unbalanced ? ` ${when}, anything beyond ${bytes(before)} is.` : ""}`;
}

function outcome(scene: PoolScene, disk: NewDisk, curve: Curve, { result }: Solved<"btrfs">): Content {
  const { points, chosen, useful_after: useful } = curve;
  const before = result.in_use ? "With no balance" : "Pool already full, no balance";
  const after = result.in_use ? "After a balance" : "Empty, or after a balance";
  const fact = (label: string, usable: number, gain: number) => ({
    label,
    value: `${bytes(usable)} usable`,
    detail: `${binaryBytes(usable)}, ${signed(gain)} from the disk`,
  });
  const marks = [
    { x: chosen.size, label: "this disk" },
    ...(useful === null ? [] : [{ x: useful, label: "more is wasted" }]),
  ];
  const sizes = points.map((point) => point.size);
  return [
    html`<p>${advice(curve, result.in_use)}</p>`,
    facts([fact(after, chosen.after, curve.gain_after), fact(before, chosen.before, curve.gain_before)]),
    actions(
      button("Apply", () => apply(scene, { fit: disk }, false), { look: "primary" }),
      result.in_use ? button("Apply and balance", () => apply(scene, { fit: disk }, true)) : "",
    ),
    lineChart({
      label: "Usable space against the size of the new disk",
      x: { title: "Size of the new disk", format: bytes },
      y: { title: "Usable", format: bytes },
      xs: sizes,
      series: [
        { label: after, values: points.map((point) => point.after) },
        { label: before, values: points.map((point) => point.before) },
      ],
      marks: marks.filter(({ x }) => x >= (sizes[0] ?? 0) && x <= (sizes.at(-1) ?? 0)),
      csv: "btrfs-new-disk.csv",
    }),
  ];
}

export function newDisk(scene: PoolScene, { instance, result }: Solved<"btrfs">): Content {
  const sizes = result.devices.map((device) => device.size_bytes);
  const size = scene.state.newSize ?? instance.devices[sizes.indexOf(Math.max(...sizes))]?.size ?? "4 TB";
  const replaces = (scene.state.replaces ?? sizes.length) < sizes.length ? scene.state.replaces : undefined;
  const disk = { size, replaces };
  const replacements = sizes.map((size, i) => [i, `Replace ${diskName(instance, i)} (${bytes(size)})`] as const);
  return [
    fieldRow(
      selectField("Change", scene.bindState("replaces"), [[undefined, "Add a disk"], ...replacements]),
      sizeField("New disk", { ...scene.bindState("newSize"), value: size }, { unit: "TB", approximate: true }),
    ),
    whenAnswered(scene.ask("curve", disk), (curve, about) => outcome(scene, disk, curve, about)),
  ];
}

const AT_A_TIME = 16;

function refit({ devices_needed: needed, excess_bytes: excess }: Removal): Content {
  if (needed !== null) return badge("error", `No: needs ${counted(needed, "disk")}`);
  return excess > 0 ? badge("error", `No: ${bytes(excess)} too much`) : badge("good", "Yes");
}

function removalTable(scene: PoolScene, rows: Removal[], { instance, result }: Solved<"btrfs">): Content {
  const name = (row: Removal) => diskName(instance, row.device);
  const commands = (row: Removal) => [
    result.in_use
      ? button("Lose", () => apply(scene, { lose: row.device }, false), {
          name: `Lose ${name(row)}`,
          disabled: instance.devices[row.device]?.missing,
        })
      : "",
    " ",
    button("Remove", () => apply(scene, { remove: row.device }, false), {
      name: `Remove ${name(row)} from the pool`,
      disabled: result.in_use && (row.devices_needed !== null || row.excess_bytes > 0),
    }),
  ];
  return dataTable<Removal>({
    label: "Without each disk",
    rows,
    columns: [
      { title: "Without", value: name },
      {
        title: "If it fails today",
        text: true,
        show: (row) => (row.survives ? badge("good", "Data survives") : badge("error", "Data is lost")),
      },
      { title: "The others hold", show: (row) => sizeCell(row.usable_bytes) },
      {
        title: result.in_use ? "Stored data fits on them, with full redundancy" : "Profile still possible",
        text: true,
        show: refit,
      },
      { title: "Apply", show: commands },
    ],
  });
}

export function lostDisk(scene: PoolScene, { result }: Solved<"btrfs">): Content {
  const disks = result.devices.length;
  const from = scene.state.firstRemoval < disks ? scene.state.firstRemoval : 0;
  const pages = range(0, Math.ceil(disks / AT_A_TIME)).map((page) => page * AT_A_TIME);
  return [
    hint(
      result.in_use
        ? `The pool stores ${bothBytes(result.stored_bytes)}.`
        : "The pool is empty. Say what it holds, to see whether that would still fit.",
    ),
    pages.length > 1
      ? fieldRow(
          selectField(
            "Disks",
            scene.bindState("firstRemoval"),
            pages.map((first) => [first, `${first + 1} to ${Math.min(disks, first + AT_A_TIME)}`]),
          ),
        )
      : "",
    whenAnswered(scene.ask("removals", { from, to: from + AT_A_TIME }), (rows, about) =>
      removalTable(scene, rows, about),
    ),
  ];
}
