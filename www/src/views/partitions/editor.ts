import { html, nothing } from "lit";
import type { PartitionType, Request } from "../../../generated/partitions.js";
import {
  amountField,
  type Choices,
  checkField,
  fieldRow,
  numberField,
  selectField,
  sizeField,
  textField,
} from "../../ui/fields.js";
import { binaryBytes, bothBytes } from "../../ui/format.js";
import { actions, button, type Content, group, hint, more } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import { onTheDisk, sectorsEditor, startAfresh } from "./existing.js";
import { hasTable, type SolvedTable, type TableScene } from "./scene.js";

const TYPES: Record<PartitionType, string> = {
  linux: "Linux",
  efi: "EFI",
  swap: "Swap",
  lvm: "LVM",
  raid: "RAID",
  windows: "Windows",
  fat32: "FAT32",
  "bios-boot": "BIOS boot",
  "microsoft-reserved": "Microsoft reserved",
  recovery: "Windows recovery",
};

const LABELS: Choices = [
  ["gpt", "GPT"],
  ["dos", "MBR (dos)"],
];

const POLICIES: Choices = [
  [undefined, "Both ends on the grain"],
  ["libvirt", "As libvirt does"],
];

/** The two usual sizes, and any other that a paste brought. */
function sectorField(scene: TableScene, label: string, path: string, fallback: number): Content {
  const binding = scene.bind(path);
  const sizes = new Set([512, 4096, Number(binding.value ?? fallback)]);
  return selectField(
    label,
    binding,
    [...sizes].map((size) => [size, `${size} bytes`]),
    { fallback },
  );
}

function disk(scene: TableScene, solved: SolvedTable | undefined): Content {
  const size = sizeField(scene.instance.name ? `Disk size (${scene.instance.name})` : "Disk size", scene.bind("disk"), {
    unit: "GB",
    approximate: true,
    hint: solved && bothBytes(solved.result.disk_bytes),
  });
  // The types and ids of an existing table mean nothing under the other label.
  const labels = LABELS.filter(([label]) => !hasTable(scene) || label === (scene.instance.label ?? "gpt"));
  const label = selectField("Kind of table", scene.bind("label"), labels, {
    hint: hasTable(scene) ? undefined : "GPT if unsure",
  });
  return html`<div class="disk-fields">${size}${label}</div>`;
}

/** What a request came to, where that is not plain from what was typed. */
function outcome(solved: SolvedTable | undefined, index: number, { size }: Request): Content {
  if (!solved || solved.instance.requests?.[index]?.size !== size) return undefined;
  const placed = solved.result.partitions.find(({ request }) => request === index);
  if (!placed) return hint("Does not fit");
  const got = binaryBytes(placed.size_bytes);
  return hint(`Gets ${got}`);
}

function requests(scene: TableScene, solved: SolvedTable | undefined): Content {
  const at = (index: number, field: string) => scene.bind(`requests[${index}].${field}`);
  const rows = rowsEditor<Request>({
    list: scene.bind("requests"),
    noun: "partition",
    columns: [
      ["Name", "1fr"],
      ["Type", "1fr"],
      ["Size", "1.1fr"],
    ],
    cells: (i) => [
      textField(`Name of partition ${i + 1}`, at(i, "name"), { bare: true, placeholder: "" }),
      selectField(`Type of partition ${i + 1}`, at(i, "type"), Object.entries(TYPES), { bare: true }),
      amountField(`Size of partition ${i + 1}`, at(i, "size"), { bare: true }),
    ],
    below: (i, request) => outcome(solved, i, request),
    create: (last) => ({ size: last ? "1 GiB" : "rest" }),
    faultAt: scene.problem?.path,
  });
  return group("Partitions to add", [
    hint(html`A size such as 20 GiB, a share of the disk such as 25%, or <em>rest</em>.`),
    html`<div class="requests">${rows}</div>`,
  ]);
}

function options(scene: TableScene): Content {
  const geometry = fieldRow(
    numberField("Heads", scene.bind("geometry.heads"), { placeholder: "255" }),
    numberField("Sectors per track", scene.bind("geometry.sectors_per_track"), { placeholder: "63" }),
  );
  return more("Advanced", [
    sizeField("Grain", scene.bind("grain"), { placeholder: "1", unit: "MiB", hint: "1 MiB suits nearly every disk" }),
    fieldRow(
      sectorField(scene, "Logical sector", "sector_size", 512),
      sectorField(scene, "Physical sector", "physical_sector_size", 4096),
    ),
    selectField("Place partitions", scene.bind("policy"), POLICIES),
    scene.instance.policy === "libvirt" ? geometry : nothing,
    hasTable(scene) ? checkField("Use the space ahead of the first partition", scene.bind("use_first_gap")) : nothing,
    checkField("The disk is an image file", scene.bind("image")),
    scene.instance.rough ? nothing : group("Existing partitions, in sectors", sectorsEditor(scene)),
  ]);
}

export function editor(scene: TableScene, solved: SolvedTable | undefined): Content {
  if (!solved?.result.lacks_a_table)
    return [disk(scene, solved), onTheDisk(scene, solved), requests(scene, solved), options(scene)];
  const takeBack = button("Take back the plan", () =>
    scene.edit({ ...scene.instance, changes: undefined, requests: [] }),
  );
  const isPlanned = scene.instance.changes?.length || scene.instance.requests?.length;
  return [
    hint("The paste shows no partition table here, so there is none to edit."),
    actions(
      isPlanned ? takeBack : nothing,
      button("Start from an empty disk", () => startAfresh(scene)),
    ),
  ];
}
