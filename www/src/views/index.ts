// The tabs, and their views. Each tab's views are a script of their own, which is loaded and run when it is needed.

import { loadPart, partOnShelf, runPart } from "../api/parts.js";
import type { Kind } from "../api/types.js";
import type { View } from "./view.js";

export interface Tab {
  title: string;
  /** The first names the tab's script, in tabs/. That exports each view under its kind. */
  kinds: readonly [Kind, ...Kind[]];
  /** A question that chooses among the kinds, with an answer for each. Without it, the views' titles are offered. */
  choice?: { question: string; answers: readonly string[] };
}

type Missing<Tabs extends readonly Tab[]> = Exclude<Kind, Tabs[number]["kinds"][number]>;

/** Gives back its tabs. Leaving a kind out of them is a type error that names the kind. */
const withEveryKind = <const Tabs extends readonly [Tab, ...Tab[]]>(
  tabs: Tabs & ([Missing<Tabs>] extends [never] ? unknown : { lacks: Missing<Tabs> }),
): readonly [Tab, ...Tab[]] => tabs;

export const TABS = withEveryKind([
  { title: "btrfs pool", kinds: ["btrfs", "stripes"] },
  {
    title: "Placement",
    kinds: ["placement", "replicas"],
    choice: { question: "Can requests be steered among copies?", answers: ["Yes: videos", "No: shards, Kafka"] },
  },
  { title: "Files", kinds: ["files"] },
  { title: "Partitions", kinds: ["partitions", "align"] },
]);

export const tabOf = (kind: Kind): Tab => TABS.find((tab) => tab.kinds.includes(kind)) ?? TABS[0];

/** The kind that `#tab=files` names. The manual and the lessons lead back to a tab so, and the user's work stays. */
export const kindInAddress = (fragment: string): Kind | undefined =>
  TABS.flatMap((tab) => tab.kinds).find((kind) => fragment === `#tab=${kind}`);

/** Views with their kind and state erased. The element only ever gives each instances of its own kind. */
type Views = Record<Kind, View<Kind>>;

const partOf = (kind: Kind): string => `${tabOf(kind).kinds[0]}-views`;

export const hasView = (kind: Kind): boolean => partOnShelf(partOf(kind)) !== undefined;

/** Rejects with the code `unavailable`. A later call tries again. */
export const loadView = (kind: Kind): Promise<unknown> => loadPart(partOf(kind));

/** Only for a kind whose view has been loaded. */
export const viewOf = (kind: Kind): View<Kind> => (runPart(partOf(kind)) as Views)[kind];
