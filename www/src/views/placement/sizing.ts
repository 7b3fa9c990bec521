// What would it take to serve everyone?
import { html } from "lit";
import type { Disk, Range } from "../../../generated/placement.js";
import { selectField } from "../../ui/fields.js";
import { clipped, count, counted } from "../../ui/format.js";
import { actions, button, type Content, facts, group, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import type { Placed, PlacementScene } from "./scene.js";

/** The rows offered as the disk to buy more of. */
const MOST_CHOICES = 50;

const kindOf = ({ storage, load }: Disk): string => `${counted(storage, "slot")} and load limit ${count(load)}`;

function answer(label: string, { at_least, enough }: Range, action: string, apply: () => void): Content {
  const isDecided = at_least === enough;
  const value = isDecided ? count(enough) : `${count(at_least)} to ${count(enough)}`;
  const detail = isDecided
    ? "Proved: with any less, some client is not served."
    : "The search could not narrow this range.";
  return [facts([{ label, value, detail }]), actions(button(action, apply))];
}

function fewestDisks(scene: PlacementScene, { instance }: Placed): Content {
  const like = scene.state.like < instance.disks.length ? scene.state.like : 0;
  const choices = instance.disks
    .slice(0, MOST_CHOICES)
    .map((row, i) => [i, `${clipped(row.name || "Disk", 16)}: ${kindOf(row)}`] as const);
  const found = whenAnswered(scene.ask("fewest_disks", { like }), (range, about) => {
    const row = about.instance.disks[like];
    if (!range || !row) return hint("This needs a disk with both slots and a load limit.");
    const { layout: _, ...rest } = about.instance;
    const apply = () => scene.edit({ ...rest, disks: [{ ...row, count: range.enough }] });
    return answer(`Disks with ${kindOf(row)}`, range, `Use ${counted(range.enough, "disk")}`, apply);
  });
  return [choices.length > 1 ? selectField("All disks like", scene.bindState("like"), choices) : "", found];
}

function leastLoad(scene: PlacementScene): Content {
  return whenAnswered(scene.ask("least_load", {}), (range, { instance }) => {
    if (!range) return hint("No load limit is enough: there are more wanted items than slots. Add slots or disks.");
    const apply = () =>
      scene.edit({ ...instance, disks: instance.disks.map((row) => ({ ...row, load: range.enough })) });
    return answer("Load limit on each of your disks", range, `Use a load limit of ${count(range.enough)}`, apply);
  });
}

export const serveEveryone = (scene: PlacementScene, solved: Placed): Content =>
  solved.result.demand === 0 || solved.result.disks.length === 0
    ? hint("This needs a disk, and an item with some demand.")
    : html`<div class="side-by-side">${group("The fewest disks that serve everyone", fewestDisks(scene, solved))}${group("The lowest load limit that serves everyone", leastLoad(scene))}</div>`;
