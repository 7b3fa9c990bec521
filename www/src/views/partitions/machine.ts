// The machine's file systems and disks, each with a button that turns the answer to it.
import { html, nothing } from "lit";
import type { DiskSummary, FileSystemSummary } from "../../../generated/partitions.js";
import { gainInWords, tableIn } from "../../api/partitions.js";
import { binaryBytes, clipped } from "../../ui/format.js";
import { paged } from "../../ui/pages.js";
import { badge, button, type Content, group } from "../../ui/parts.js";
import type { SolvedTable, TableScene } from "./scene.js";

async function turn(scene: TableScene, asked: Promise<string | undefined>): Promise<void> {
  const answer = await asked;
  if (answer === undefined) return;
  scene.setState({ selected: undefined });
  scene.edit(tableIn(answer));
}

export const chooseButton = (scene: TableScene, name: string, label = clipped(name, 32)): Content =>
  button(label, () => turn(scene, scene.request("choose_volume", { name })), { name: `Choose ${name}` });

const row = (name: string, details: unknown[], middle: Content, control: Content): Content =>
  html`<div class="machine-row"><div><div class="machine-name">${name}</div>
    <div class="hint">${details.filter(Boolean).join(", ")}</div></div><div>${middle}</div><div>${control}</div></div>`;

function fileSystemRow(scene: TableScene, fileSystem: FileSystemSummary): Content {
  const { name, disks, size_bytes: size, used_percent: used, is_chosen: isChosen } = fileSystem;
  const details = [
    size && binaryBytes(size),
    disks.length > 0 && `on ${disks.join(" and ")}`,
    gainInWords(fileSystem, binaryBytes),
  ];
  const usage =
    used === null
      ? nothing
      : html`<meter max="100" high="80" optimum="0" value=${used} aria-hidden="true"></meter> ${used}% full`;
  return row(name, details, usage, isChosen ? badge("info", "Shown") : chooseButton(scene, name, "Choose"));
}

function diskRow(
  scene: TableScene,
  { name, size_bytes: size, contents, room_bytes: room, is_open: isOpen }: DiskSummary,
): Content {
  const open = button("Open", () => turn(scene, scene.request("open_disk", { name })), { name: `Open ${name}` });
  const details = [binaryBytes(size), contents, room > 0 && `${binaryBytes(room)} in no partition`];
  return row(name, details, nothing, isOpen ? badge("info", "Shown") : open);
}

function list<T>(title: string, items: readonly T[], draw: (item: T) => Content): Content {
  if (items.length < 2) return nothing;
  const label = title.toLowerCase();
  return group(
    title,
    paged({ total: items.length, size: 8, label, draw: (from, to) => items.slice(from, to).map(draw) }),
  );
}

export const machine = (scene: TableScene, { result }: SolvedTable): Content => [
  list("File systems", result.file_systems, (fileSystem) => fileSystemRow(scene, fileSystem)),
  list("Disks", result.disks, (disk) => diskRow(scene, disk)),
];
