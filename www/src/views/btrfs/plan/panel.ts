// The plan for the instance's changes, or for mending the pool, and then the choice of another change.
import { html } from "lit";
import type { Change, Preparation } from "../../../../generated/btrfs.js";
import { hasFinding, type Solved } from "../../../api/types.js";
import { codeBlock } from "../../../ui/copy.js";
import { counted } from "../../../ui/format.js";
import { actions, button, type Content, group, note } from "../../../ui/parts.js";
import { applyChanges, type PoolScene } from "../state.js";
import { unitsOf } from "../words.js";
import { changeList, setChanges } from "./changes.js";
import { chooser } from "./choose.js";
import { steps } from "./steps.js";

function refusal(scene: PoolScene, { instance, result }: Solved<"btrfs">): Content {
  const { summary, disks_to_add: sizes, conversion_to_add: convert } = result.plan;
  const [size] = sizes;
  const chosen = instance.changes ?? [];
  const offer = (label: string, changes: Change[]) => button(label, () => setChanges(scene, changes));
  const disks = size && `Plan it with ${counted(sizes.length, "more disk")} of ${unitsOf(result).show(size)}`;
  const offers = [
    disks && offer(disks, [...chosen, ...sizes.map((add) => ({ add }))]),
    convert &&
      offer(`Plan it with ${convert.data ? `${convert.data} data` : `${convert.metadata} metadata`}`, [
        { convert },
        ...chosen,
      ]),
  ].filter(Boolean);
  return [note("error", summary), offers.length > 0 ? actions(offers) : ""];
}

function outcome(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const { plan } = solved.result;
  if (!plan.possible) return refusal(scene, solved);
  const changes = solved.instance.changes ?? [];
  if (plan.steps.length === 0) return changes.length > 0 ? note("good", plan.summary) : "";
  return [
    html`<p class="plan-summary">${plan.summary}</p>`,
    steps(plan, unitsOf(solved.result)),
    actions(button("Show the pool after these steps", () => applyChanges(scene, changes))),
  ];
}

const creation = ({ command, why }: Preparation): Content =>
  group("Make this pool", [
    html`<p>${why}</p>`,
    codeBlock({ label: "the command that makes the pool", text: command }),
  ]);

export function planPanel(scene: PoolScene, solved: Solved<"btrfs">): Content {
  const { plan } = solved.result;
  const isLost = hasFinding(solved, "data_lost") || hasFinding(solved, "damaged");
  const title = scene.instance.changes?.length ? "Then change something else" : "Or change the pool";
  const hasPlan = plan.steps.length > 0 || !plan.possible || scene.instance.changes?.length;
  const offersMore = !isLost && !(hasPlan && scene.mode === "picture");
  return [
    solved.result.create && !scene.instance.changes?.length ? creation(solved.result.create) : "",
    changeList(scene, solved),
    outcome(scene, solved),
    offersMore ? group(hasPlan ? title : "What would you like to change?", chooser(scene, solved)) : "",
  ];
}
