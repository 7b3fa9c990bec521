// How the search stands, with the buttons that stop or extend it. Both kinds of the tab show it.
import { html } from "lit";
import { counted } from "../../ui/format.js";
import { actions, badge, button, type Content, hint } from "../../ui/parts.js";
import type { Scene } from "../view.js";
import type { Placed, PlacementScene } from "./scene.js";

type Controls = Pick<Scene<"placement">, "busy" | "stopped" | "stop" | "retry" | "bind">;

interface Search {
  result: { ending: string; work_used: number; next_effort: number | null };
}

function next(scene: Controls, { result }: Search, isOpen: boolean): Content {
  if (result.ending === "searching") {
    if (scene.stopped) return [hint("Stopped."), button("Search again", () => scene.retry())];
    return [
      html`<progress aria-label="Search" value=${result.work_used}></progress>`,
      button("Stop", () => scene.stop(), { disabled: !scene.busy }),
    ];
  }
  if (!isOpen) return "";
  if (result.next_effort === null) return hint("The search cannot be made any longer.");
  return button("Search longer", () => scene.bind("effort").set(result.next_effort));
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
