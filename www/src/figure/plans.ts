// A plan in words, for a post or a picture. The commands stay behind the link, with the checks that go with them.
import type { Kind, Solved } from "../api/types.js";
import { counted } from "../ui/format.js";

interface Plan {
  /** The id of the panel that shows it. */
  panel: string;
  lines: string[];
}

const numbered = (steps: string[]): string[] => steps.map((step, i) => `Step ${i + 1}: ${step}`);

const PLANS: { [K in Kind]?: (solved: Solved<K>) => Plan } = {
  btrfs: ({ result: { plan } }) => ({
    panel: "plan",
    lines: [
      `Plan: ${plan.summary}`,
      ...plan.cautions.filter(({ severity }) => severity !== "note").map(({ message }) => message),
      ...plan.before.map(({ why }) => `First: ${why}`),
      ...numbered(plan.steps.map(({ why }) => why)),
    ],
  }),
  partitions: ({ result }) => ({
    panel: "steps",
    lines: result.steps.length > 0 ? numbered(result.steps.map(({ what }) => what)) : [result.script_note],
  }),
  replicas: ({ instance, result }) => ({
    panel: "moves",
    lines: instance.layout?.length ? [`Plan: ${counted(result.new_copies, "new copy", "new copies")}.`] : [],
  }),
};

/** The plan, if its panel is the open one. While none has been chosen, it counts as open if changes were asked for. */
export function planOf<K extends Kind>(solved: Solved<K>, panel: unknown): Plan | undefined {
  const { instance, result } = solved;
  const plan = PLANS[instance.kind as K]?.(solved);
  const hasChanges = "changes" in instance && Boolean(instance.changes?.length);
  const isPartial = "partial" in result && result.partial;
  return !isPartial && (panel === undefined ? hasChanges : panel === plan?.panel) ? plan : undefined;
}
