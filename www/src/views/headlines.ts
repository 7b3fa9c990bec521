// The headlines alone, for the command, which has no use for the rest of a view.
import type { Kind, Solved } from "../api/types.js";
import { headline as align } from "./align/headline.js";
import { headline as btrfs } from "./btrfs/headline.js";
import { headline as files } from "./files/headline.js";
import { headline as partitions } from "./partitions/headline.js";
import { headline as placement } from "./placement/headline.js";
import { headline as stripes } from "./stripes/headline.js";
import type { Headline } from "./view.js";

const HEADLINES: { [K in Kind]: (solved: Solved<K>) => Headline } = {
  align,
  btrfs,
  files,
  partitions,
  placement,
  stripes,
};

export const headlineOf = <K extends Kind>(solved: Solved<K>): Headline => HEADLINES[solved.instance.kind as K](solved);
