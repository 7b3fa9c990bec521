import type { Color } from "../../../generated/replicas.js";
import { checkField, fieldRow, numberField, selectField, textField } from "../../ui/fields.js";
import { actions, button, type Content, group, more } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { withoutRow } from "../placement/names.js";
import { bare, type Column, parts, size } from "./cells.js";
import { nodes } from "./node-rows.js";
import type { ReplicasScene, Spread } from "./scene.js";

const BALANCES = [
  [undefined, "Load"],
  ["bytes", "Bytes"],
  ["count", "Number of copies"],
] as const;

const SYSTEMS = [
  [undefined, "None"],
  ["opensearch", "OpenSearch or Elasticsearch"],
  ["kafka", "Kafka"],
] as const;

function items(scene: ReplicasScene, hasLoad: boolean, inBytes: boolean): Content {
  const field = (i: number, key: keyof Color) => scene.bind(`colors[${i}].${key}`);
  const unsized = scene.instance.guessed?.sizes ? "unknown" : "1";
  const columns: (Column | false)[] = [
    [
      "Name",
      "1.9fr",
      (i) => textField(`Name of item ${i + 1}`, field(i, "name"), { bare, placeholder: `Item ${i + 1}` }),
    ],
    ["Size", "1.6fr", (i) => size(`Size of item ${i + 1}`, field(i, "size"), inBytes, unsized)],
    hasLoad && ["Load", "1.5fr", (i) => numberField(`Load of item ${i + 1}`, field(i, "demand"), { bare })],
    ["Copies", "1.1fr", (i) => numberField(`Copies of item ${i + 1}`, field(i, "copies"), { bare, placeholder: "1" })],
  ];
  return rowsEditor<Color>({
    list: scene.bind("colors"),
    noun: "item",
    ...parts(columns.filter((column) => column !== false)),
    create: (last) => {
      const { name: _, ...alike } = last ?? { demand: 10 };
      return alike;
    },
    remove: (i) => scene.edit(withoutRow(scene.instance, "color", i)),
    faultAt: scene.problem?.path,
    pageSize: 8,
  });
}

export function editor(scene: ReplicasScene, solved: Spread | undefined): Content {
  const { layout, max_moves, ...afresh } = scene.instance;
  const [hasLoad, inBytes] = [(afresh.balance ?? "load") === "load", solved?.result.in_bytes ?? false];
  return [
    fieldRow(
      selectField("Even out", scene.bind("balance"), BALANCES),
      layout?.length || max_moves != null
        ? numberField("Most moves", scene.bind("max_moves"), { placeholder: "no limit" })
        : "",
    ),
    group("Nodes", nodes(scene, hasLoad, inBytes)),
    group("Items", items(scene, hasLoad, inBytes)),
    more("Advanced", [
      selectField("Write commands for", scene.bind("system"), SYSTEMS),
      layout?.length
        ? [
            numberField("Most copies that reach a node at once", scene.bind("max_arrivals"), { placeholder: "usual" }),
            checkField("The cluster has no racks or zones", scene.bind("no_zones")),
          ]
        : "",
      numberField("Effort", scene.bind("effort"), { placeholder: "1", hint: "Times the usual work" }),
      layout?.length ? actions(button("Forget today’s layout", () => scene.edit(afresh))) : "",
    ]),
  ];
}
