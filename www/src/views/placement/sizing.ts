// What would it take to serve everyone, and how good is the layout in use?
import { html } from "lit";
import type { Disk, Range } from "../../../generated/placement.js";
import { selectField } from "../../ui/fields.js";
import { clipped, count, counted } from "../../ui/format.js";
import { actions, button, type Content, facts, group, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { ALGORITHMS } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

/** The rows offered as the disk to buy more of. */
const MOST_CHOICES = 50;

const kindOf = ({ storage, load }: Disk): string => `${counted(storage, "slot")} and load ${count(load)}`;

function answer(label: string, { at_least, enough }: Range, action: string, apply: () => void): Content {
  const isDecided = at_least === enough;
  const value = isDecided ? count(enough) : `${count(at_least)} to ${count(enough)}`;
  const detail = isDecided ? "Proved: any less leaves someone out." : "The search could not decide in between.";
  return [facts([{ label, value, detail }]), actions(button(action, apply))];
}

function fewestDisks(scene: PlacementScene, { instance }: Placed): Content {
  const like = scene.state.like < instance.disks.length ? scene.state.like : 0;
  const choices = instance.disks
    .slice(0, MOST_CHOICES)
    .map((row, i) => [i, `${clipped(row.name || "Disk", 16)}: ${kindOf(row)}`] as const);
  const found = whenAnswered(scene.ask("fewest_disks", { like }), (range, about) => {
    const row = about.instance.disks[like];
    if (!range || !row) return hint("This needs a disk with both slots and load.");
    const { layout: _, ...rest } = about.instance;
    const apply = () => scene.edit({ ...rest, disks: [{ ...row, count: range.enough }] });
    return answer(`Disks with ${kindOf(row)}`, range, `Use ${counted(range.enough, "disk")}`, apply);
  });
  return [choices.length > 1 ? selectField("All disks like", scene.bindState("like"), choices) : "", found];
}

function leastLoad(scene: PlacementScene): Content {
  return whenAnswered(scene.ask("least_load", {}), (range, { instance }) => {
    if (!range) return hint("No load is enough: there are more wanted colors than slots. Add slots or disks.");
    const apply = () =>
      scene.edit({ ...instance, disks: instance.disks.map((row) => ({ ...row, load: range.enough })) });
    return answer("Load on each of your disks", range, `Use a load of ${count(range.enough)}`, apply);
  });
}

export const serveEveryone = (scene: PlacementScene, solved: Placed): Content =>
  solved.result.demand === 0 || solved.result.disks.length === 0
    ? hint("This needs a disk, and a color with some demand.")
    : html`<div class="side-by-side">${group("The fewest disks", fewestDisks(scene, solved))}${group("The least load", leastLoad(scene))}</div>`;

export function yourLayout(scene: PlacementScene, { instance, result }: Placed): Content {
  const { layout } = result;
  const keep = () => scene.bind("layout").set(result.assignments.map(({ disk, color }) => ({ disk, color })));
  const howTo = [
    hint(html`Paste or open a table with the columns <code>disk</code> and <code>color</code> and a row for each copy, by
      name or by number from 0. Or keep the placement above, and see how it copes as you change the demand.`),
    actions(button("Keep this placement as my layout", keep)),
  ];
  if (!layout) return [html`<p>How many clients can the layout that you run today serve?</p>`, howTo];
  return [
    facts([
      {
        label: "Your layout",
        value: `${layout.exact ? "" : "at least "}${count(layout.served)}`,
        detail: "with the best routing",
      },
      { label: ALGORITHMS[instance.algorithm ?? "best"], value: count(result.served), detail: "the placement above" },
      { label: "Upper bound", value: count(result.upper_bound), detail: "for any placement that fits" },
    ]),
    howTo,
  ];
}
