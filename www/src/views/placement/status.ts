// How the search stands, with the buttons that stop or extend it.
import { html } from "lit";
import { counted } from "../../ui/format.js";
import { actions, badge, button, type Content, hint } from "../../ui/parts.js";
import type { Placed, PlacementScene } from "./scene.js";

/** The limit on `effort`. */
const MOST_EFFORT = 256;

function verdict({ result }: Placed): Content {
  return result.optimal
    ? badge("good", "Proved optimal")
    : badge("info", `Within ${counted(result.gap, "client")} of optimal`);
}

function searching(scene: PlacementScene, { result }: Placed): Content {
  if (scene.stopped) return [hint("Stopped."), button("Search again", () => scene.retry())];
  return [
    html`<progress aria-label="Search" value=${result.work_used}></progress>`,
    button("Stop", () => scene.stop(), { disabled: !scene.busy }),
  ];
}

function next(scene: PlacementScene, solved: Placed): Content {
  const { instance, result } = solved;
  const effort = instance.effort ?? 1;
  if (result.ending === "searching") return searching(scene, solved);
  if (result.ending !== "out_of_work") return "";
  const longer = () => scene.edit({ ...scene.instance, effort: Math.min(MOST_EFFORT, 4 * effort) });
  return effort < MOST_EFFORT ? button("Search longer", longer) : hint("The effort is at its limit.");
}

export const status = (scene: PlacementScene, solved: Placed): Content =>
  html`<div class="search-status">${actions(verdict(solved), next(scene, solved))}</div>`;
