// The same disks under each data profile, and under other storage systems.
import { html } from "lit";
import type { ProfileRow, SystemRow } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { stackedBars } from "../../ui/bars.js";
import { counted } from "../../ui/format.js";
import { badge, button, type Content, group, hint, more } from "../../ui/parts.js";
import type { LegendItem } from "../../ui/picture.js";
import { whenAnswered } from "../../ui/reply.js";
import { type Column, dataTable } from "../../ui/table.js";
import { PROFILES } from "./editor.js";
import { parityCaution } from "./picture.js";
import type { PoolScene } from "./state.js";
import { type Units, unitsOf } from "./words.js";

type Row = ProfileRow | SystemRow;

const PARTS: readonly LegendItem[] = [
  { label: "Usable", hue: "blue" },
  { label: "Redundancy", hue: "sky", texture: "dots" },
  { label: "Stranded", hue: "empty", texture: "hatch" },
];

const nameOf = (row: Row): string => ("profile" in row ? row.profile : row.name);

const bars = (label: string, rows: readonly Row[], units: Units, current?: string): Content =>
  stackedBars({
    label,
    noun: "layouts",
    parts: PARTS,
    slim: true,
    format: units.show,
    bars: rows.map((row) => {
      const needed = row.devices_needed;
      return {
        name: nameOf(row),
        caption: needed === null ? units.show(row.usable_bytes) : `needs ${counted(needed, "disk")}`,
        amounts: needed === null ? [row.usable_bytes, row.redundancy_bytes, row.stranded_bytes] : [],
        marked: nameOf(row) === current,
      };
    }),
  });

function figureColumns(units: Units): Column<Row>[] {
  const column = (title: string, value: (row: Row) => number, show: (row: Row) => Content): Column<Row> => ({
    title,
    value: (row) => (row.devices_needed === null ? value(row) : null),
    show: (row) => {
      if (row.devices_needed === null) return show(row);
      return title === "Usable" ? html`<span class="hint">needs ${counted(row.devices_needed, "disk")}</span>` : "";
    },
  });
  const size = (title: string, value: (row: Row) => number, matters = (row: Row) => value(row) > 0) =>
    column(title, value, (row) => (matters(row) ? units.cell(value(row)) : "–"));
  const limit = (row: Row) =>
    "profile" in row && row.metadata_is_weaker && html`<div class="hint">limited by metadata</div>`;
  return [
    size("Usable", (row) => row.usable_bytes),
    size("Redundancy", (row) => row.redundancy_bytes),
    size(
      "Stranded",
      (row) => row.stranded_bytes,
      (row) => ("profile" in row ? row.strands_space : row.stranded_bytes > 0),
    ),
    column(
      "Disks that may fail",
      (row) => row.failures_tolerated,
      (row) => html`${row.failures_tolerated}${limit(row) || ""}`,
    ),
  ];
}

function profiles(scene: PoolScene, rows: ProfileRow[], { instance, result }: Solved<"btrfs">): Content {
  const units = unitsOf(result);
  const current = instance.data ?? "single";
  // What a typed pool holds was written in its present profile, and must not be reckoned anew in the next.
  const held = result.in_use && !instance.data_chunks && instance.stored == null;
  const kept = held ? { data_chunks: [{ profile: result.data, unused: 0 }] } : {};
  // The button shares the first cell, which stays in view when a narrow table scrolls.
  const title = ({ profile, unstable, devices_needed: needed }: ProfileRow) => {
    const use = button("Use", () => scene.edit({ ...scene.instance, ...kept, data: profile }), {
      name: `Use ${profile}`,
      disabled: profile === current || needed !== null,
    });
    return html`<div class="profile-title">${use}<div>${profile} ${unstable ? badge("warning", "not for production") : ""}
      <div class="hint">${PROFILES[profile]}</div></div></div>`;
  };
  const intro = result.in_use ? "The whole pool, once it has been converted" : "The same disks under each data profile";
  return [
    hint(`${intro}, with ${result.metadata} metadata.`),
    bars("What each profile holds", rows, units, current),
    dataTable<ProfileRow>({
      label: "All profiles",
      rows,
      marked: (row) => row.profile === current,
      csv: "btrfs-profiles.csv",
      columns: [{ title: "Data profile", value: nameOf, show: title }, ...figureColumns(units)],
    }),
    // The answer above carries the caution already, if it applies there.
    result.findings.some(({ code }) => code === "parity") ? "" : parityCaution(),
  ];
}

function systems(rows: SystemRow[], { result }: Solved<"btrfs">): Content {
  const units = unitsOf(result);
  const title = ({ name, rule }: SystemRow) => html`${name}<div class="hint">${rule}</div>`;
  return group("Other systems on the same disks", [
    hint("Before their own overheads, so each holds a little less than this."),
    bars("What other systems hold, before their own overheads", rows, units),
    more(
      "Their rules and figures",
      dataTable<SystemRow>({
        label: "Other systems",
        rows,
        csv: "other-systems.csv",
        columns: [{ title: "System", value: nameOf, show: title }, ...figureColumns(units)],
      }),
    ),
  ]);
}

export const allProfiles = (scene: PoolScene): Content => [
  whenAnswered(scene.ask("profiles", {}), (rows, about) => profiles(scene, rows, about)),
  whenAnswered(scene.ask("systems", {}), systems),
];
