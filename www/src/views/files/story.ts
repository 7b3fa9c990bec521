// A frame in words: the operation, what each method made of it, and where a file lies.
import type { Event, MethodName, Operation, Picture, Runs } from "../../../generated/files.js";
import { count, counted, listed } from "../../ui/format.js";

export function operationText({ action, file, amount }: Operation): string {
  const texts = {
    create: `Create a file of ${counted(amount, "byte")}.`,
    access: `Access byte ${count(amount)} of file ${file}.`,
    extend: `Extend file ${file} by ${counted(amount, "block")}.`,
    shrink: `Shrink file ${file} by ${counted(amount, "block")}.`,
    delete: `Delete file ${file}.`,
  };
  return texts[action];
}

function done(method: MethodName, { action }: Operation, { file, work, block }: Event): string {
  if (block !== null)
    return `Found block ${block} ${work.hops ? `after ${counted(work.hops, "hop")}` : "with no hops"}.`;
  const grows = action === "create" || action === "extend";
  const parts = [
    action === "create" && `placed file ${file}`,
    work.compacted && "compacted the disk",
    work.moved > 0 && `moved ${counted(work.moved, "block")}`,
    work.hops > 0 && `made ${counted(work.hops, "hop")}`,
    work.pointers > 0 &&
      (method === "extent"
        ? `${grows ? "wrote" : "cut"} ${counted(work.pointers, "extent")}`
        : `${grows ? "wrote" : "cleared"} ${counted(work.pointers, "pointer")}`),
  ].filter((part) => part !== false);
  return parts.length > 0 ? `It ${listed(parts)}.` : "Only the directory entry changed.";
}

export function eventText(picture: Picture, operation: Operation | null): string {
  const { method, event, blocks_free: free, largest_hole: largest } = picture;
  if (!event || !operation) return `${counted(free, "block")} free.`;
  if (!event.rejected) return done(method, operation, event);
  const causes = {
    no_space: `it needs more than the ${counted(free, "free block")}`,
    no_hole: `${count(free)} blocks are free, but the largest hole has ${count(largest)}`,
    no_file: `file ${event.file} does not exist`,
    out_of_range: operation.action === "access" ? "the file ends before that" : "that would leave nothing of the file",
  };
  return `Rejected: ${causes[event.rejected]}.`;
}

const spanText = (start: number, length: number): string =>
  length > 1 ? `${start}–${start + length - 1}` : `${start}`;

function runsText({ first, more }: Runs, separator: string, text = spanText): string {
  const rest = more > 0 ? [counted(more, "more run")] : [];
  return [...first.map(({ start, length }) => text(start, length)), ...rest].join(separator);
}

/** What the directory holds for the file, and the blocks which that leads to. */
export function entryText({ method, entry }: Picture): [directory: string, blocks: string] {
  if (!entry) return ["None at this point", ""];
  const { bytes, data, index } = entry;
  const size = `${counted(bytes, "byte")} in ${counted(data.blocks, "block")}`;
  const start = `${size}, from block ${data.first[0]?.start}`;
  switch (method) {
    case "contiguous":
      return [start, `Run ${runsText(data, "")}`];
    case "fat":
    case "linked":
      return [start, `Chain ${runsText(data, " → ")} → end`];
    case "indexed":
      return [
        `${size}, index at ${index.first[0]?.start}`,
        `Index ${runsText(index, " → ")} lists ${runsText(data, ", ")}`,
      ];
    case "extent": {
      const extents = runsText(data, ", ", (start, length) => `(${start}, ${length})`);
      return [
        size,
        `Start and length ${extents}${index.blocks > 0 ? `; the list goes on in ${runsText(index, ", ")}` : ""}`,
      ];
    }
  }
}
