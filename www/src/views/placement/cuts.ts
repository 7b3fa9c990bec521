// How the approximation scheme cut large disks into pieces.
import type { DiskCut } from "../../../generated/placement.js";
import { stackedBars } from "../../ui/bars.js";
import { count, counted, listed } from "../../ui/format.js";
import { type Content, group, hint } from "../../ui/parts.js";
import { copiesOf } from "./names.js";
import type { Placed } from "./scene.js";

/** A disk of more pieces than this is drawn with the rest as one. */
const MOST_PIECES = 40;

function slotsOfPieces({ pieces }: DiskCut): number[] {
  const drawn = pieces.flatMap((piece) => Array<number>(Math.min(MOST_PIECES, copiesOf(piece))).fill(piece.storage));
  const rest = pieces.reduce((sum, piece) => sum + Math.max(0, copiesOf(piece) - MOST_PIECES) * piece.storage, 0);
  return rest > 0 ? [...drawn, rest] : drawn;
}

export function cuts({ instance, result }: Placed): Content {
  if (result.cuts.length === 0) return "";
  const bars = result.cuts.map((cut) => ({
    name: instance.disks[cut.row]?.name || `Row ${cut.row + 1}`,
    caption: listed(cut.pieces.map((piece) => `${count(copiesOf(piece))} × ${count(piece.storage)}`)),
    amounts: slotsOfPieces(cut),
  }));
  const parts = Array.from({ length: Math.max(...bars.map((bar) => bar.amounts.length)) }, (_, i) => ({
    label: "in one piece",
    hue: i % 2 ? ("slate" as const) : ("blue" as const),
  }));
  const format = (slots: number) => counted(slots, "slot");
  return group("How the scheme cut the large disks", [
    stackedBars({ label: "The slots of each piece", noun: "disks", parts, bars, format, hasLegend: false }),
    hint("It fills each piece as a disk of its own, with its share of the load limit, and then joins them again."),
  ]);
}
