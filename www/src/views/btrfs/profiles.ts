import { html } from "lit";
import type { ProfileRow } from "../../../generated/btrfs.js";
import { counted } from "../../ui/format.js";
import { badge, button, type Content, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { type Column, dataTable } from "../../ui/table.js";
import { PROFILES } from "./editor.js";
import { parityCaution, sizeCell } from "./picture.js";
import type { PoolScene } from "./state.js";

const hasParity = (profile: string): boolean => profile === "raid5" || profile === "raid6";

const sizeColumn = (
  title: string,
  key: "usable_bytes" | "redundancy_bytes" | "stranded_bytes",
): Column<ProfileRow> => ({
  title,
  value: (row) => (row.devices_needed === null ? row[key] : null),
  show: (row) => {
    // Every disk strands its first MiB, which is no reason to choose a profile.
    if (row.devices_needed === null) return row[key] < row.usable_bytes / 10_000 ? "–" : sizeCell(row[key]);
    return key === "usable_bytes" ? html`<span class="hint">needs ${counted(row.devices_needed, "disk")}</span>` : "";
  },
});

export function allProfiles(scene: PoolScene): Content {
  return whenAnswered(scene.ask("profiles", {}), (rows, { instance, result }) => {
    const isCurrent = (row: ProfileRow) => row.profile === (instance.data ?? "single");
    // What a typed pool holds was written in its present profile, and must not be reckoned anew in the next.
    const held = result.in_use && !instance.data_chunks && instance.stored == null;
    const kept = held ? { data_chunks: [{ profile: result.data, unused: 0 }] } : {};
    const choose = (row: ProfileRow) =>
      button("Use", () => scene.edit({ ...scene.instance, ...kept, data: row.profile }), {
        name: `Use ${row.profile}`,
        disabled: isCurrent(row),
      });
    const table = dataTable<ProfileRow>({
      label: "All profiles",
      rows,
      marked: isCurrent,
      csv: "btrfs-profiles.csv",
      columns: [
        {
          title: "Data profile",
          value: (row) => row.profile,
          show: ({ profile }) =>
            html`${profile} ${hasParity(profile) ? badge("warning", "not for production") : ""}<div class="hint">${PROFILES[profile]}</div>`,
        },
        sizeColumn("Usable", "usable_bytes"),
        sizeColumn("Redundancy", "redundancy_bytes"),
        sizeColumn("Stranded", "stranded_bytes"),
        {
          title: "Disks that may fail",
          value: (row) => (row.devices_needed === null ? row.failures_tolerated : null),
          show: (row) =>
            row.devices_needed === null
              ? html`${row.failures_tolerated}${row.metadata_is_weaker ? html`<div class="hint">limited by metadata</div>` : ""}`
              : "",
        },
        { title: "Choose", show: (row) => (row.devices_needed === null ? choose(row) : "") },
      ],
    });
    const intro = result.in_use
      ? "The whole pool, once a balance has converted it"
      : "The same disks under each data profile";
    // The answer above carries the caution already, if it applies there.
    return [hint(`${intro}, with ${result.metadata} metadata.`), table, hasParity(result.data) ? "" : parityCaution()];
  });
}
