import { html, nothing } from "lit";
import type { Gap, LibvirtEnd, Partition, Verdict } from "../../../generated/partitions.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { badge, type Content, hint, more, type Tone } from "../../ui/parts.js";
import { type Column, dataTable } from "../../ui/table.js";
import { type SolvedTable, selectedIn, type TableScene } from "./scene.js";

const VERDICTS: Record<Verdict, { tone: Tone; name: string }> = {
  aligned: { tone: "good", name: "Aligned" },
  splits_sectors: { tone: "error", name: "Splits sectors" },
  off_grain: { tone: "warning", name: "Off the boundary" },
  harmless: { tone: "info", name: "Harmless" },
  unknown: { tone: "info", name: "Not known" },
};

const size: Column<{ size_bytes: number }> = {
  title: "Size",
  value: (row) => row.size_bytes,
  show: (row) => binaryBytes(row.size_bytes),
};

const name: Column<Partition> = { title: "Name", text: true, value: (p) => p.name, show: (p) => clipped(p.name, 36) };
const type: Column<Partition> = {
  title: "Type",
  text: true,
  value: (p) => p.description,
  show: (p) => clipped(p.description, 36),
};

const sectors: Column<{ start: number; end: number }>[] = [
  { title: "First sector", value: (row) => row.start },
  { title: "Last sector", value: (row) => row.end },
];

export function alignment({ result }: SolvedTable): Content {
  const [grain, physical] = [result.grain_bytes, result.physical_sector_bytes].map(binaryBytes);
  const table = dataTable<Partition>({
    label: "Alignment",
    rows: result.partitions,
    columns: [
      { title: "No.", value: (p) => p.number },
      { title: "Verdict", text: true, show: ({ verdict }) => badge(VERDICTS[verdict].tone, VERDICTS[verdict].name) },
      { title: "First sector", value: (p) => p.start },
      { title: "Nearest aligned start", value: (p) => (p.verdict === "aligned" ? null : p.nearest_aligned_start) },
    ],
  });
  return [table, hint(`An aligned start is on a multiple of ${grain}, and on a physical sector of ${physical}.`)];
}

function gapKind({ usable, in_extended: inExtended, left_alone: leftAlone }: Gap): string {
  if (leftAlone) return "Left alone, for a boot loader";
  if (inExtended) return usable ? "Free, for logical partitions" : "Boot record and padding";
  return usable ? "Free" : "Padding";
}

const STATUS = { kept: "existing", grow: "grown", shrink: "shrunk", renumber: "renumbered", delete: "deleted" };

export function layout(scene: TableScene, solved: SolvedTable): Content {
  const { partitions, gaps, changed } = solved.result;
  const selected = selectedIn(scene, solved);
  const origin: Column<Partition> = {
    title: "Status",
    text: true,
    value: (p) =>
      p.existing === null ? "new" : STATUS[changed.find(({ new_number: n }) => n === p.number)?.action ?? "kept"],
  };
  const table = dataTable<Partition>({
    label: "Partitions",
    rows: partitions,
    csv: "partitions.csv",
    marked: (partition) => partition === selected,
    columns: [
      { title: "No.", value: (p) => p.number },
      ...(partitions.some((p) => p.name) ? [name] : []),
      ...(partitions.some((p) => p.description) ? [type] : []),
      size,
      ...(solved.instance.existing?.length && (changed.length > 0 || partitions.some((p) => p.existing === null))
        ? [origin]
        : []),
      ...(solved.instance.rough ? [] : sectors),
    ],
  });
  const unused = dataTable<Gap>({
    label: "Gaps",
    rows: gaps,
    columns: [{ title: "Gap", value: gapKind }, ...sectors, size],
  });
  return [
    solved.instance.policy === "libvirt" ? libvirtEnds(solved) : nothing,
    partitions.length > 0 ? html`<div class=${solved.instance.rough ? "" : "with-sectors"}>${table}</div>` : nothing,
    gaps.length > 0 && !solved.instance.rough
      ? more(`Gaps (${gaps.length})`, html`<div class="gaps">${unused}</div>`)
      : nothing,
  ];
}

function libvirtEnds({ result }: SolvedTable): Content {
  const rows = result.partitions.flatMap(({ number, ruler, libvirt }) =>
    libvirt ? [{ ...libvirt, number, asked: ruler.capacity }] : [],
  );
  const table = dataTable<LibvirtEnd & { number: number; asked: number }>({
    label: "libvirt’s ends, in bytes",
    rows,
    csv: "libvirt.csv",
    columns: [
      { title: "No.", value: (row) => row.number },
      { title: "Asked", value: (row) => row.asked },
      { title: "Start", value: (row) => row.start_byte },
      { title: "End", value: (row) => row.end_byte },
      { title: "Length", value: (row) => row.length_bytes },
      { title: "Minimal end", value: (row) => row.minimal_end_byte },
      { title: "Wasted", value: (row) => row.wasted_bytes },
      { title: "End in 2016", value: (row) => (row.older_end_byte === row.end_byte ? "same" : row.older_end_byte) },
    ],
  });
  const rules =
    "In bytes. libvirt takes the smallest free extent with room to spare, starts where it starts and, on dos, ends " +
    "on a cylinder. Versions of 2016 forgot the extra cylinder of case 3, and made such partitions too small.";
  return [table, hint(rules)];
}
