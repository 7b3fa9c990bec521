import { html, nothing } from "lit";
import type { Existing, PartitionType, Request } from "../../../generated/partitions.js";
import { type Choices, fieldRow, numberField, selectField, sizeField, textField } from "../../ui/fields.js";
import { binaryBytes, bothBytes, count } from "../../ui/format.js";
import { actions, button, type Content, group, hint, more } from "../../ui/parts.js";
import { rowsEditor } from "../../ui/rows.js";
import type { SolvedTable, TableScene } from "./scene.js";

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
};

const LABELS: Choices = [
  ["gpt", "gpt"],
  ["dos", "dos (MBR)"],
];

const POLICIES: Choices = [
  [undefined, "Both ends on the grain"],
  ["libvirt", "As libvirt does"],
];

const hasTable = ({ instance }: TableScene): boolean => Boolean(instance.existing?.length || instance.table);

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
  const size = sizeField("Disk size", scene.bind("disk"), {
    unit: "GB",
    hint: solved && bothBytes(solved.result.disk_bytes),
  });
  // The types and ids of an existing table mean nothing under the other label.
  const labels = LABELS.filter(([label]) => !hasTable(scene) || label === (scene.instance.label ?? "gpt"));
  const label = selectField("Label", scene.bind("label"), labels, { hint: "Kind of table" });
  return html`<div class="disk-fields">${size}${label}</div>`;
}

/** What a request came to, where that is not plain from what was typed. */
function outcome(solved: SolvedTable | undefined, index: number, { size }: Request): Content {
  if (!solved || solved.instance.requests?.[index]?.size !== size) return undefined;
  const placed = solved.result.partitions.find(({ request }) => request === index);
  if (!placed) return hint("Does not fit");
  const got = binaryBytes(placed.size_bytes);
  if (got.replace(/\s/, " ") === size) return undefined;
  return hint(/^[\d\s,.]+$/.test(String(size)) ? `${count(placed.ruler.capacity)} bytes: gets ${got}` : `Gets ${got}`);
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
      textField(`Size of partition ${i + 1}`, at(i, "size"), { bare: true }),
    ],
    below: (i, request) => outcome(solved, i, request),
    create: (last) => ({ size: last ? "1 GiB" : "rest" }),
    faultAt: scene.problem?.path,
  });
  return group("Partitions to add", [
    hint(html`A size such as 20 GiB, a share of the usable space such as 25%, or <em>rest</em>.`),
    html`<div class="requests">${rows}</div>`,
  ]);
}

function existing(scene: TableScene): Content {
  const { existing: entries = [], table: _, ...blank } = scene.instance;
  const cell = (i: number, label: string, field: string) =>
    numberField(`${label} of existing partition ${i + 1}`, scene.bind(`existing[${i}].${field}`), { bare: true });
  const rows = rowsEditor<Existing>({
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
    faultAt: scene.problem?.path,
  });
  return more(`Existing partitions${entries.length > 0 ? ` (${count(entries.length)})` : ""}`, [
    rows,
    hasTable(scene) ? actions(button("Start from an empty disk", () => scene.edit(blank))) : nothing,
  ]);
}

function options(scene: TableScene): Content {
  const geometry = fieldRow(
    numberField("Heads", scene.bind("geometry.heads"), { placeholder: "255" }),
    numberField("Sectors per track", scene.bind("geometry.sectors_per_track"), { placeholder: "63" }),
  );
  return more("More options", [
    sizeField("Grain", scene.bind("grain"), { placeholder: "1", unit: "MiB", hint: "1 MiB suits nearly every disk" }),
    fieldRow(
      sectorField(scene, "Logical sector", "sector_size", 512),
      sectorField(scene, "Physical sector", "physical_sector_size", 4096),
    ),
    selectField("Place partitions", scene.bind("policy"), POLICIES),
    scene.instance.policy === "libvirt" ? geometry : nothing,
  ]);
}

export const editor = (scene: TableScene, solved: SolvedTable | undefined): Content => [
  disk(scene, solved),
  requests(scene, solved),
  existing(scene),
  options(scene),
];
