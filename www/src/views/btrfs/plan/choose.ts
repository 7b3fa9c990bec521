// Choosing the next change, with what each choice would come to.
import { html } from "lit";
import type { Choice, Profile, Removal } from "../../../../generated/btrfs.js";
import type { Solved } from "../../../api/types.js";
import { type Choices, fieldRow, selectField, sizeField } from "../../../ui/fields.js";
import { count } from "../../../ui/format.js";
import { range } from "../../../ui/pages.js";
import { actions, badge, button, type Content, hint, segmented } from "../../../ui/parts.js";
import { whenAnswered } from "../../../ui/reply.js";
import { PROFILES } from "../editor.js";
import type { PoolScene, State } from "../state.js";
import { diskName, likeTheLargest, unitsOf } from "../words.js";
import { addChange, describe } from "./changes.js";
import { sizeWorthBuying } from "./curve.js";

const REMOVALS_AT_A_TIME = 16;

/** An impossible change can be chosen too, since its plan gives the reason and the disk that it lacks. */
function row(scene: PoolScene, solved: Solved<"btrfs">, choice: Choice, title: string, extra?: Content): Content {
  const { show } = unitsOf(solved.result);
  const gain =
    choice.gain_bytes === 0 ? "No gain" : `${choice.gain_bytes < 0 ? "−" : "+"}${show(Math.abs(choice.gain_bytes))}`;
  const cost = choice.moved_bytes > 0 ? `moves ${show(choice.moved_bytes)}` : "moves nothing";
  const outcome = choice.possible
    ? html`<strong>${gain}</strong> <span class="hint">holds ${show(choice.usable_bytes)}, ${cost}</span>`
    : badge("error", "Not possible");
  const further = solved.instance.changes?.length ? "Add to the plan" : "Show steps";
  const label = choice.possible ? further : "Show why";
  // A double click is one choice.
  const choose = ({ detail }: MouseEvent) => detail > 1 || addChange(scene, choice.change);
  return html`<li>
    <div class="plan-choice">
      <div>${title} ${extra}</div>
      <div>${outcome} ${choice.needs_spare ? badge("warning", "needs a spare") : ""}
        ${choice.needs_another_disk ? badge("warning", "needs another new disk") : ""}</div>
    </div>
    ${button(label, choose, { name: `${label}: ${describe(choice.change, solved)}` })}
  </li>`;
}

const list = (label: string, rows: Content[]): Content =>
  html`<ol class="plan-choices" aria-label=${label}>${rows}</ol>`;

function diskTitle({ instance, result }: Solved<"btrfs">, index: number): string {
  const size = unitsOf(result).show(result.devices[index]?.size_bytes ?? 0);
  return `${diskName(instance, index)} (${instance.devices[index]?.missing ? "missing" : size})`;
}

function newDisk(scene: PoolScene, { instance, result }: Solved<"btrfs">): Content {
  const size = scene.state.newSize || likeTheLargest({ instance, result });
  const use = (choice: Choice, about: Solved<"btrfs">) => {
    const { replace } = choice.change;
    const alike = choice.alike > 0 ? html`<span class="hint">or one of ${count(choice.alike)} like it</span>` : "";
    return row(scene, about, choice, replace == null ? "Add it" : `Replace ${diskTitle(about, replace)}`, alike);
  };
  return [
    fieldRow(sizeField("New disk", { ...scene.bindState("newSize"), value: size }, { unit: "TB", approximate: true })),
    whenAnswered(scene.ask("uses", { size }), (choices, about) =>
      list(
        "Uses of the new disk, best first",
        choices.map((choice) => use(choice, about)),
      ),
    ),
    sizeWorthBuying(scene, { instance, result }, size),
  ];
}

function removal(scene: PoolScene, { result }: Solved<"btrfs">): Content {
  const disks = result.devices.length;
  const from = scene.state.firstRemoval < disks ? scene.state.firstRemoval : 0;
  const pages: Choices = range(0, Math.ceil(disks / REMOVALS_AT_A_TIME))
    .map((page) => page * REMOVALS_AT_A_TIME)
    .map((first) => [first, `${first + 1} to ${Math.min(disks, first + REMOVALS_AT_A_TIME)}`]);
  const without = ({ choice, survives_failure: survives }: Removal, about: Solved<"btrfs">) => {
    const failure = html`<div class="hint">If it fails instead, ${survives ? "the data survives" : "data is lost"}.</div>`;
    return row(scene, about, choice, `Remove ${diskTitle(about, choice.change.remove ?? 0)}`, failure);
  };
  return [
    result.in_use ? "" : hint("The pool is empty. Enter what it holds, to see whether that would still fit."),
    pages.length > 1 ? fieldRow(selectField("Disks", scene.bindState("firstRemoval"), pages)) : "",
    whenAnswered(scene.ask("removals", { from, to: from + REMOVALS_AT_A_TIME }), (removals, about) =>
      list(
        "The pool without each disk",
        removals.map((each) => without(each, about)),
      ),
    ),
  ];
}

function conversion(scene: PoolScene, { instance }: Solved<"btrfs">): Content {
  const convert = scene.state.conversion ?? {};
  const real = Object.entries(PROFILES).filter(([name]) => name !== "custom");
  const select = (label: string, kind: "data" | "metadata") => {
    const choices: Choices = [
      [undefined, kind === "data" ? "stays as it is" : "as safe as the data"],
      ...real.map(([name, gist]) => [name, `${name}: ${gist}`] as const),
    ];
    const set = (profile: unknown) => scene.enter({ conversion: { ...convert, [kind]: profile as Profile } });
    return selectField(label, { path: `conversion.${kind}`, value: convert[kind], set }, choices);
  };
  const choose = () => {
    addChange(scene, { convert });
    scene.setState({ conversion: undefined });
  };
  return [
    fieldRow(select("Convert data to", "data"), instance.mixed ? "" : select("Convert metadata to", "metadata")),
    actions(button("Show steps", choose, { look: "primary", disabled: !convert.data && !convert.metadata })),
  ];
}

/** A choice among the disks that are present, and the one that is chosen. */
function presentDisk(scene: PoolScene, solved: Solved<"btrfs">, label: string): [Content, number] {
  const present = solved.instance.devices.flatMap((device, i) => (device.missing ? [] : [i]));
  const disk = present.find((i) => i === scene.state.disk) ?? present[0] ?? 0;
  const choices: Choices = present.map((i) => [i, diskTitle(solved, i)]);
  return [selectField(label, { ...scene.bindState("disk"), value: disk }, choices), disk];
}

function resizing(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const [choice, resize] = presentDisk(scene, solved, "Disk");
  const size = scene.state.resizeTo || undefined;
  // A bare number is in the unit in which the disk is shown beside it.
  const unit = unitsOf(solved.result)
    .show(solved.result.devices[resize]?.size_bytes ?? 0)
    .split(/\s/)[1];
  const options = { unit, approximate: true, placeholder: "All of it" };
  return [
    hint("Shrink a disk before you shrink its partition, or grow it after you have enlarged that."),
    fieldRow(choice, sizeField("Let the pool use", scene.bindState("resizeTo"), options)),
    actions(button("Show steps", () => addChange(scene, size ? { resize, size } : { resize }), { look: "primary" })),
  ];
}

function rejoining(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const [choice, rejoin] = presentDisk(scene, solved, "The disk that was away");
  return [
    hint("A disk that was away while the pool was written to has stale copies. btrfs’s output may not show that."),
    fieldRow(choice),
    actions(button("Show steps", () => addChange(scene, { rejoin }), { look: "primary" })),
  ];
}

const INTENTS = [
  ["disk", "Add or replace"],
  ["remove", "Remove"],
  ["convert", "Convert"],
  ["resize", "Resize"],
  ["rejoin", "A disk came back"],
] as const;

const FORMS = { disk: newDisk, remove: removal, convert: conversion, resize: resizing, rejoin: rejoining };

/** An empty pool has nothing to resize or to repair. */
export function chooser(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const intents = INTENTS.filter(([name]) => solved.result.in_use || (name !== "resize" && name !== "rejoin"));
  const intent = intents.find(([name]) => name === scene.state.intent)?.[0] ?? "disk";
  const hasFigures = intent === "disk" || intent === "remove";
  return [
    actions(segmented<State["intent"]>("Kind of change", intents, intent, (intent) => scene.setState({ intent }))),
    hasFigures && scene.instance.changes?.length ? hint("The figures include the changes above.") : "",
    FORMS[intent](scene, solved),
  ];
}
