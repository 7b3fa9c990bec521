import type { Kind } from "../api/types.js";
import { view as align } from "./align/index.js";
import { view as btrfs } from "./btrfs/index.js";
import { view as files } from "./files/index.js";
import { view as partitions } from "./partitions/index.js";
import { view as placement } from "./placement/index.js";
import { view as stripes } from "./stripes/index.js";
import type { View } from "./view.js";

const VIEWS = { align, btrfs, files, partitions, placement, stripes } satisfies Record<Kind, unknown>;

/** A view with its kind and state erased. The element only ever gives it instances of its own kind. */
export const viewOf = (kind: Kind): View<Kind> => VIEWS[kind] as unknown as View<Kind>;

export interface Tab {
  title: string;
  kinds: readonly [Kind, ...Kind[]];
}

type Missing<Tabs extends readonly Tab[]> = Exclude<Kind, Tabs[number]["kinds"][number]>;

/** Gives back its tabs. Leaving a kind out of them is a type error that names the kind. */
const withEveryKind = <const Tabs extends readonly [Tab, ...Tab[]]>(
  tabs: Tabs & ([Missing<Tabs>] extends [never] ? unknown : { lacks: Missing<Tabs> }),
): readonly [Tab, ...Tab[]] => tabs;

export const TABS = withEveryKind([
  { title: "btrfs pool", kinds: ["btrfs", "stripes"] },
  { title: "Placement", kinds: ["placement"] },
  { title: "Files", kinds: ["files"] },
  { title: "Partitions", kinds: ["partitions", "align"] },
]);

export const tabOf = (kind: Kind): Tab => TABS.find((tab) => tab.kinds.includes(kind)) ?? TABS[0];
