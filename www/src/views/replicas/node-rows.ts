// The editor's list of nodes.
import { html } from "lit";
import type { Disk } from "../../../generated/replicas.js";
import { newNode } from "../../api/cluster.js";
import { checkField, numberField, textField } from "../../ui/fields.js";
import { counted } from "../../ui/format.js";
import { actions, button, type Content, note } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { firstDisks, withoutRow } from "../placement/names.js";
import { bare, type Column, parts, size } from "./cells.js";
import type { ReplicasScene } from "./scene.js";

/** A name of more letters than this gets a line to itself. */
const LONGEST_BESIDE = 16;

const bound = (scene: ReplicasScene, row: number, key: keyof Disk) => scene.bind(`disks[${row}].${key}`);

/** Storage that was made up is shown as an empty field, and emptying the field makes it unknown again. */
function storage(scene: ReplicasScene, row: number, inBytes: boolean): Content {
  const [label, binding, { guessed }] = [`Storage of node ${row + 1}`, bound(scene, row, "storage"), scene.instance];
  const unknown = guessed?.storage;
  // A cluster's storage is in bytes even while the sizes of its items are not known.
  const hasUnit = inBytes || Boolean(guessed?.sizes);
  if (unknown == null) return size(label, binding, hasUnit);
  const value = binding.value === unknown ? undefined : binding.value;
  const set = (typed: unknown) => binding.set(typed ?? unknown);
  return size(label, { ...binding, value, set }, hasUnit, "unknown");
}

/** How many copies a row's nodes hold today, and how many of those are an item's only one. */
function copiesOn({ instance: { disks, layout = [] } }: ReplicasScene, row: number): { all: number; only: number } {
  const [from = 0, to = 0] = firstDisks(disks).slice(row);
  const isHere = ({ disk }: { disk: number }) => disk >= from && disk < to;
  const elsewhere = new Set(layout.filter((copy) => !isHere(copy)).map(({ color }) => color));
  const here = layout.filter(isHere);
  return { all: here.length, only: here.filter(({ color }) => !elsewhere.has(color)).length };
}

function remove(scene: ReplicasScene, row: number): void {
  scene.setState({ removing: undefined });
  scene.edit(withoutRow(scene.instance, "disk", row));
}

/** A real cluster still has the node after its row is gone, so its copies must be moved off it first. */
function removeOrAsk(scene: ReplicasScene, row: number): void {
  const { all, only } = copiesOn(scene, row);
  if (only > 0 || (all > 0 && scene.instance.system)) scene.setState({ removing: row });
  else remove(scene, row);
}

function question(scene: ReplicasScene, row: number): Content {
  const { all, only } = copiesOn(scene, row);
  const drain = () => {
    scene.setState({ removing: undefined });
    bound(scene, row, "drain").set(true);
  };
  const loss = only > 0 ? `, and the only one of ${counted(only, "item")}` : "";
  return html`<div class="node-question" role="alert">${note("warning", [
    `This node holds ${counted(all, "copy", "copies")}${loss}. Drain it, to get the moves that empty it.`,
    actions(
      button("Drain it", drain),
      button("Remove it anyway", () => remove(scene, row), { look: "quiet" }),
      button("Keep it", () => scene.setState({ removing: undefined }), { look: "quiet" }),
    ),
  ])}</div>`;
}

export function nodes(scene: ReplicasScene, hasLoad: boolean, inBytes: boolean): Content {
  const { disks, layout } = scene.instance;
  const isUsed = (key: keyof Disk) => disks.some((disk) => disk[key] !== undefined);
  // Draining needs a layout, and a count would renumber its nodes. Each is offered otherwise only if it is in use.
  const hasDrain = Boolean(layout?.length) || isUsed("drain");
  const hasCount = !layout?.length || isUsed("count");
  const hasLongNames = disks.some(({ name }) => (name?.length ?? 0) > LONGEST_BESIDE);
  const hasSecondLine = hasLoad || hasDrain || hasLongNames || isUsed("tier") || isUsed("host");

  const text = (row: number, title: string, key: keyof Disk, placeholder = "–") =>
    textField(`${title} of node ${row + 1}`, bound(scene, row, key), { bare, placeholder });
  const number = (row: number, title: string, key: keyof Disk, placeholder?: string) =>
    numberField(`${title} of node ${row + 1}`, bound(scene, row, key), { bare, placeholder });
  const figures: (Column | false)[] = [
    ["Storage", "1.6fr", (row) => storage(scene, row, inBytes)],
    hasLoad && ["Weight", "1.4fr", (row) => number(row, "Weight", "load")],
    !hasSecondLine && ["Zone", "1fr", (row) => text(row, "Zone", "zone")],
    hasCount && ["Count", "1fr", (row) => number(row, "Count", "count", "1")],
  ];
  const others = figures.filter((column) => column !== false);
  const name: Column = [
    "Name",
    others.length > 1 ? "1.6fr" : "2.6fr",
    (row) => text(row, "Name", "name", hasCount ? "Node" : `Node ${row + 1}`),
  ];

  const extras = (row: number, disk: Disk) => {
    const line = (title: string, field: Content) => html`<span aria-hidden="true">${title}</span>${field}`;
    const tick = (title: string, key: keyof Disk, label = `${title} node ${row + 1}`) =>
      checkField(title, bound(scene, row, key), false, label);
    return html`<div class="node-extras">
      ${hasLongNames ? others.map(([title, , field]) => line(title, field(row))) : ""}
      ${line("Zone", text(row, "Zone", "zone"))}${hasDrain ? tick("Drain", "drain") : ""}
      ${isUsed("tier") ? line("Tier", text(row, "Tier", "tier")) : ""}
      ${isUsed("host") ? line("Host", text(row, "Host", "host")) : ""}
      ${disk.down ? line("", tick("Down", "down", `Node ${row + 1} is down`)) : ""}
      ${disk.closed ? line("", tick("Takes no new copies", "closed", `Node ${row + 1} takes no new copies`)) : ""}
      ${scene.state.removing === row ? question(scene, row) : ""}
    </div>`;
  };
  return rowsEditor<Disk>({
    list: scene.bind("disks"),
    noun: "node",
    ...parts(hasLongNames ? [name] : [name, ...others]),
    below: (row, disk) => hasSecondLine && extras(row, disk),
    create: (last) => newNode(scene.instance, last),
    remove: (row) => removeOrAsk(scene, row),
    faultAt: scene.problem?.path,
    pageSize: hasLoad || hasLongNames ? 5 : 8,
  });
}
