// How the search stands, with the buttons that stop or extend it. Both kinds of the tab show it.
import { html } from "lit";
import { counted } from "../../ui/format.js";
import { actions, badge, button, type Content, hint } from "../../ui/parts.js";
import type { Scene } from "../view.js";
import type { Either } from "./names.js";
import type { Placed, PlacementScene } from "./scene.js";

/** The limit on `effort`. */
const MOST_EFFORT = 256;

type Controls = Pick<Scene<"placement">, "busy" | "stopped" | "stop" | "retry" | "bind">;

interface Search {
  instance: Either;
  result: { ending: string; work_used: number };
}

function next(scene: Controls, { instance: { effort = 1 }, result }: Search, isOpen: boolean): Content {
  if (result.ending === "searching") {
    if (scene.stopped) return [hint("Stopped."), button("Search again", () => scene.retry())];
    return [
      html`<progress aria-label="Search" value=${result.work_used}></progress>`,
      button("Stop", () => scene.stop(), { disabled: !scene.busy }),
    ];
  }
  if (!isOpen) return "";
  const longer = () => scene.bind("effort").set(Math.min(MOST_EFFORT, 4 * effort));
  return effort < MOST_EFFORT ? button("Search longer", longer) : hint("The search cannot be made any longer.");
}

/** `isOpen` says that more work might do better. */
export const searchStatus = (scene: Controls, search: Search, verdict: Content, isOpen: boolean): Content =>
  html`<div class="search-status">${actions(verdict, next(scene, search, isOpen))}</div>`;

function verdict({ result: { optimal, evenness, gap } }: Placed): Content {
  if (!optimal) return badge("info", `Within ${counted(gap, "client")} of optimal`);
  if (!evenness) return badge("good", "Proved to serve the most");
  return evenness.optimal ? badge("good", "Proved the most even") : badge("info", "The most even found");
}

export function status(scene: PlacementScene, solved: Placed): Content {
  const { ending, evenness } = solved.result;
  return searchStatus(scene, solved, verdict(solved), ending === "out_of_work" || evenness?.optimal === false);
}
