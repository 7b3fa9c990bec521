// "Where did the space go?": the pool's raw bytes, less each thing that takes some, down to what can be written.
import { html } from "lit";
import type { Space } from "../../../generated/btrfs.js";
import type { Solved } from "../../api/types.js";
import { type Content, group, hint } from "../../ui/parts.js";
import { dataTable } from "../../ui/table.js";
import { diskTable } from "./picture.js";
import { unitsOf } from "./words.js";

export const SPACE_PANEL = "where-the-space-goes";

const TAKERS: readonly (readonly [part: keyof Space, label: string, why: string])[] = [
  ["slack_bytes", "Slack", "the end of a disk that the pool was never grown into"],
  ["missing_bytes", "Missing disks", "they offer nothing"],
  ["stranded_bytes", "Stranded", "the other disks have too little room to pair with it"],
  ["metadata_bytes", "Metadata", "btrfs’s own records and their copies, with room for more"],
  ["redundancy_bytes", "Copies and parity", "of all the data, once the pool is full"],
  ["stored_bytes", "Stored data", "files and snapshots, with the old extents that they still refer to"],
  ["idle_bytes", "Room in another profile", "new data does not go into those chunks"],
  ["blocked_bytes", "Blocked", "there is room, but the trouble above stops all writing"],
];

interface Step {
  label: string;
  why: string;
  /** Negative for what is taken away. */
  change: number;
  /** Where its bar starts. */
  from: number;
}

function steps({ result }: Solved<"btrfs">): Step[] {
  const { space } = result;
  const { show } = unitsOf(result);
  let left = space.total_bytes;
  const taken = TAKERS.filter(([part]) => space[part] > 0).map(([part, label, why]) => {
    left -= space[part];
    return { label, why, change: -space[part], from: left };
  });
  const where = `${show(space.chunk_room_bytes)} inside chunks, and ${show(space.new_chunk_bytes)} in new ones`;
  return [
    { label: "All disks", why: "their raw size", change: space.total_bytes, from: 0 },
    ...taken,
    { label: "Can be written", why: result.in_use && left > 0 ? where : "", change: left, from: 0 },
  ];
}

/** What the pool's own tools said, if a paste had it. */
function toolsSay({ result }: Solved<"btrfs">): Content {
  const { show } = unitsOf(result);
  const figures = [
    result.df_bytes !== null && `df says ${show(result.df_bytes)}`,
    result.estimated_bytes !== null && `“Free (estimated)” says ${show(result.estimated_bytes)}`,
  ].filter(Boolean);
  return figures.length > 0 ? hint(`In the paste, ${figures.join(", and ")}.`) : "";
}

export function spacePanel(solved: Solved<"btrfs">): Content {
  const { show } = unitsOf(solved.result);
  const rows = steps(solved);
  const share = (value: number) => `${(100 * Math.abs(value)) / Math.max(1, solved.result.space.total_bytes)}%`;
  const label = ({ label, why, change, from }: Step) =>
    html`${label} <span class="hint">${why}</span>
      <div class="space-track"><div class=${change < 0 ? "is-taken" : ""}
        .style=${`margin-left: ${share(from)}; width: ${share(change)}`}></div></div>`;
  return [
    html`<div class="space">${dataTable<Step>({
      label: "Where the space goes",
      rows,
      csv: "btrfs-space.csv",
      marked: (_, i) => i === rows.length - 1,
      columns: [
        { title: "Part", value: (step) => step.label, show: label },
        {
          title: "Size",
          value: (step) => step.change,
          show: ({ change }) => (change < 0 ? `−\u00a0${show(-change)}` : show(change)),
        },
      ],
    })}</div>`,
    toolsSay(solved),
    solved.result.space.blocked_bytes > 0 ? "" : group("Each disk, once the pool is full", diskTable(solved)),
  ];
}
