// The algorithms side by side.
import { html } from "lit";
import type { Algorithm, Ending, Outcome } from "../../../generated/placement.js";
import { count, counted } from "../../ui/format.js";
import { actions, badge, button, type Content, group, hint } from "../../ui/parts.js";
import { whenAnswered } from "../../ui/reply.js";
import { ALGORITHMS } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";
import { skyline } from "./skyline.js";

/** As many disks as an outcome holds. */
const SHOWN = 40;

const ENDINGS: Record<Ending, string> = {
  finished: "",
  out_of_work: "It did not finish.",
  searching: "It is still searching.",
  too_many_slots: "It gave up: these disks have too many slots for it.",
  window_suffices: "It used the sliding window, which is always within ε here.",
};

function card(scene: PlacementScene, { instance }: Placed, algorithm: Algorithm, outcome?: Outcome): Content {
  const title = ALGORITHMS[algorithm];
  if (!outcome) return "";
  if (outcome.obstacle) return group(title, hint(outcome.obstacle));
  const isShown = algorithm === (instance.algorithm ?? "best");
  const label = isShown ? "Shown above" : "Show above";
  const show = () => scene.bind("algorithm").set(algorithm === "best" ? undefined : algorithm);
  return group(title, [
    html`<p><strong>${count(outcome.served)} served</strong>, ${count(outcome.unserved)} unserved
      ${outcome.optimal ? badge("good", "optimal") : ""}</p>`,
    skyline(`${title}: the load used on each disk`, instance, outcome.disks, false),
    actions(button(label, show, { disabled: isShown, name: `${label}: ${title}` })),
    ENDINGS[outcome.ending] && hint(ENDINGS[outcome.ending]),
  ]);
}

export function compare(scene: PlacementScene): Content {
  return whenAnswered(scene.ask("others", {}), (others, about) => {
    const { instance, result } = about;
    const own = {
      ...result,
      obstacle: null,
      algorithm: instance.algorithm ?? "best",
      disks: result.disks.slice(0, SHOWN),
    };
    const cards = (["sliding-window", "ptas", "best"] as const).map((algorithm) =>
      card(
        scene,
        about,
        algorithm,
        [own, ...others].find((outcome) => outcome.algorithm === algorithm),
      ),
    );
    const which = result.disks.length > SHOWN ? `one of the first ${counted(SHOWN, "disk")}` : "a disk";
    return [
      html`<div class="side-by-side">${cards}</div>`,
      hint(`Each bar is ${which}. The dotted part is load that stays idle because no slot is free.`),
    ];
  });
}
