// The same disks under each data profile, and under other storage systems.
import { html, nothing, svg } from "lit";
import type { Profile, ProfileRow, SystemRow } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { downloadCsv } from "../../ui/download.js";
import { counted } from "../../ui/format.js";
import { block } from "../../ui/palette.js";
import { actions, badge, button, type Content, hint, more } from "../../ui/parts.js";
import { type LegendItem, picture } from "../../ui/picture.js";
import { whenAnswered } from "../../ui/reply.js";
import { PROFILES } from "./editor.js";
import { planProfile } from "./plan/changes.js";
import type { PoolScene } from "./state.js";
import { type Units, unitsOf } from "./words.js";

type Row = ProfileRow | SystemRow;

const PARTS = [
  { key: "usable_bytes", label: "Usable", hue: "blue" },
  { key: "redundancy_bytes", label: "Redundancy", hue: "sky", texture: "dots" },
  { key: "stranded_bytes", label: "Stranded", hue: "empty", texture: "hatch" },
] as const satisfies readonly (LegendItem & { key: keyof Row })[];

const BAR_HEIGHT = 12;

const nameOf = (row: Row): string => ("profile" in row ? row.profile : row.name);

function bar(row: Row, { show }: Units): Content {
  const total = PARTS.reduce((sum, { key }) => sum + row[key], 0) || 1;
  const titles = PARTS.map(({ key, label }) => `${show(row[key])} ${label.toLowerCase()}`);
  const draw = (width: number) => {
    let x = 0;
    const body = PARTS.map((part, i) => {
      const box = { x, y: 0, width: (row[part.key] / total) * width, height: BAR_HEIGHT };
      x += box.width;
      return block(box, part, titles[i]);
    });
    return { height: BAR_HEIGHT, body };
  };
  return picture({ label: `${nameOf(row)}: ${titles.join(", ")}`, draw });
}

function figures(row: Row, units: Units): Content {
  if (row.devices_needed !== null) return html`<span class="hint">needs ${counted(row.devices_needed, "disk")}</span>`;
  const failures = row.failures_tolerated ? `any ${counted(row.failures_tolerated, "disk")}` : "no disk";
  const limit = "profile" in row && row.metadata_is_weaker ? ", limited by metadata" : "";
  return html`<strong>${units.show(row.usable_bytes)}</strong> <span class="hint">${failures} may fail${limit}</span>
    ${bar(row, units)}`;
}

function saveCsv(file: string, rows: readonly Row[]): void {
  const cells = (row: Row) => [...PARTS.map(({ key }) => row[key]), row.failures_tolerated];
  const lines = rows.map((row) => [
    nameOf(row),
    ...cells(row).map((cell) => (row.devices_needed === null ? cell : null)),
  ]);
  downloadCsv(file, [["Layout", ...PARTS.map(({ label }) => label), "Disks that may fail"], ...lines]);
}

interface Entry {
  row: Row;
  title: Content;
  control?: Content;
  isCurrent?: boolean;
}

function layouts(label: string, file: string, entries: readonly Entry[], units: Units): Content {
  const item = ({ row, title, control, isCurrent }: Entry) =>
    html`<li aria-current=${isCurrent ? "true" : nothing}>
      <div class="layout"><div>${title}</div><div>${figures(row, units)}</div></div>${control}</li>`;
  const save = () =>
    saveCsv(
      file,
      entries.map(({ row }) => row),
    );
  return [
    html`<ul class="layouts" aria-label=${label}>${entries.map(item)}</ul>`,
    picture({ label: `The colors of ${label}`, legend: PARTS, draw: () => ({ height: 0, body: svg`` }) }),
    actions(button("CSV", save, { icon: "download", look: "quiet", name: `Download ${label} as CSV` })),
  ];
}

async function useProfile(scene: PoolScene, data: Profile, isMeasured: boolean): Promise<void> {
  if (isMeasured) return planProfile(scene, "data", data);
  const changed = await scene.request("with_profile", { data });
  if (changed) scene.edit({ ...scene.instance, data, metadata: changed.metadata, data_chunks: changed.data_chunks });
}

function profiles(scene: PoolScene, rows: ProfileRow[], { instance, result }: Solved<"btrfs">): Content {
  const entry = (row: ProfileRow): Entry => {
    const { profile } = row;
    const isCurrent = profile === (instance.data ?? "single");
    const disabled = isCurrent || row.devices_needed !== null;
    return {
      row,
      isCurrent,
      title: html`${profile} ${row.unstable ? badge("warning", "not for production") : ""}<div class="hint">${PROFILES[profile]}</div>`,
      control: button("Use", () => useProfile(scene, profile, result.measured), { name: `Use ${profile}`, disabled }),
    };
  };
  const disks = result.space.missing_bytes > 0 ? "The disks that are left" : "The same disks";
  const intro = `${disks} under each data profile${result.in_use ? ", once all data is converted" : ""}`;
  return [
    hint(
      `${intro}, with ${result.in_use ? `${result.metadata} metadata` : "the metadata profile that Use would give them"}.`,
    ),
    layouts("All profiles", "btrfs-profiles.csv", rows.map(entry), unitsOf(result)),
  ];
}

function systems(rows: SystemRow[], { result }: Solved<"btrfs">): Content {
  const entry = (row: SystemRow): Entry => ({ row, title: html`${row.name}<div class="hint">${row.rule}</div>` });
  return more("Other systems on the same disks: ZFS, md, Unraid, Synology", [
    hint("These figures leave out each system’s own overhead, so it holds a little less."),
    layouts("Other systems", "other-systems.csv", rows.map(entry), unitsOf(result)),
  ]);
}

export const allProfiles = (scene: PoolScene): Content => [
  whenAnswered(scene.ask("profiles_as_chosen", {}), (rows, about) => profiles(scene, rows, about)),
  whenAnswered(scene.ask("systems", {}), systems),
];
