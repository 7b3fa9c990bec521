import { html } from "lit";
import type { Color, Disk, Replica } from "../../../generated/placement.js";
import { checkField, fieldRow, numberField, selectField, textField } from "../../ui/fields.js";
import { actions, button, type Content, group, more } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { generators } from "./generators.js";
import { litLabel } from "./light.js";
import { ALGORITHMS, withoutRow } from "./names.js";
import type { PlacementScene } from "./scene.js";

const bare = true;

function disks(scene: PlacementScene): Content {
  return rowsEditor<Disk>({
    list: scene.bind("disks"),
    noun: "disk",
    columns: [
      ["Name", "1.4fr"],
      ["Slots", "1fr"],
      ["Load limit", "1.4fr"],
      ["Count", "1fr"],
    ],
    cells: (i) => [
      textField(`Name of disk ${i + 1}`, scene.bind(`disks[${i}].name`), { bare, placeholder: "Disk" }),
      numberField(`Slots of disk ${i + 1}`, scene.bind(`disks[${i}].storage`), { bare }),
      numberField(`Load limit of disk ${i + 1}`, scene.bind(`disks[${i}].load`), { bare }),
      numberField(`Count of disk ${i + 1}`, scene.bind(`disks[${i}].count`), { bare, placeholder: "1" }),
    ],
    create: (last) => ({ storage: last?.storage ?? 3, load: last?.load ?? 100 }),
    remove: (i) => scene.edit(withoutRow(scene.instance, "disk", i)),
    faultAt: scene.problem?.path,
    pageSize: 8,
  });
}

function colors(scene: PlacementScene): Content {
  const name = (i: number) =>
    textField(`Name of item ${i + 1}`, scene.bind(`colors[${i}].name`), { bare, placeholder: `Item ${i + 1}` });
  const demand = (i: number) => numberField(`Demand of item ${i + 1}`, scene.bind(`colors[${i}].demand`), { bare });
  return rowsEditor<Color>({
    list: scene.bind("colors"),
    noun: "item",
    columns: [
      ["Name", "2fr"],
      ["Clients", "1fr"],
    ],
    cells: (i) => [litLabel(scene, i, name(i)), litLabel(scene, i, demand(i), false)],
    create: (last) => ({ demand: last?.demand ?? 10 }),
    remove: (i) => scene.edit(withoutRow(scene.instance, "color", i)),
    faultAt: scene.problem?.path,
  });
}

function layout(scene: PlacementScene): Content {
  const list = scene.bind("layout");
  const copies = rowsEditor<Replica>({
    list,
    noun: "copy",
    columns: [
      ["Disk, from 0", "1fr"],
      ["Item, from 0", "1fr"],
    ],
    cells: (i) => [
      numberField(`Disk of copy ${i + 1}`, scene.bind(`layout[${i}].disk`), { bare }),
      numberField(`Item of copy ${i + 1}`, scene.bind(`layout[${i}].color`), { bare }),
    ],
    create: (last) => ({ disk: last?.disk ?? 0, color: 0 }),
    faultAt: scene.problem?.path,
    pageSize: 6,
  });
  const remove = () => {
    const { layout: _, max_moves: __, ...rest } = scene.instance;
    scene.edit(rest);
  };
  return more("Your layout", [copies, actions(button("Remove the layout", remove))]);
}

const moveLimit = (scene: PlacementScene): Content =>
  numberField("Most new copies", scene.bind("max_moves"), {
    placeholder: "no limit",
    hint: "Starting from your layout. Dropping a copy is free.",
  });

function limits(scene: PlacementScene): Content {
  const placeholder = scene.instance.algorithm === "ptas" ? "0.1" : "none";
  return fieldRow(
    numberField("Epsilon (ε)", scene.bind("epsilon"), {
      placeholder,
      hint: "Share of the optimum that may be given up",
    }),
    numberField("Effort", scene.bind("effort"), { placeholder: "1", hint: "Times the usual work" }),
  );
}

function rules(scene: PlacementScene): Content {
  const { layout: copies, max_moves: moves } = scene.instance;
  return [
    checkField("Keep a copy of every item", scene.bind("keep_all")),
    copies?.length || moves != null ? moveLimit(scene) : "",
    copies?.length ? layout(scene) : "",
  ];
}

export function editor(scene: PlacementScene): Content {
  const { theory } = scene.state;
  const choices = Object.entries(ALGORITHMS).map(
    ([value, text]) => [value === "best" ? undefined : value, text] as const,
  );

  return [
    group("Disks", disks(scene)),
    (theory && scene.mode === "compact" ? more : group)("Items", colors(scene)),
    theory ? "" : rules(scene),
    more("Advanced", [
      selectField("Algorithm", scene.bind("algorithm"), choices),
      limits(scene),
      group("Generate", generators(scene)),
      theory
        ? html`<div class="theory-exit">${button("Show the tools for operators", () => scene.enter({ theory: false }))}</div>`
        : "",
    ]),
  ];
}
