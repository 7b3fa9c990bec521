// How the search stands, with the buttons that stop or extend it. Both kinds of the tab show it.
import { html } from "lit";
import { actions, button, type Content, hint } from "../../ui/parts.js";
import type { Scene } from "../view.js";
import type { Placed, PlacementScene } from "./scene.js";

type Controls = Pick<Scene<"placement">, "busy" | "stopped" | "stop" | "retry" | "bind">;

interface Search {
  result: { ending: string; work_used: number; next_effort: number | null };
}

/** `isOpen` says that more work might do better. */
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

export function searchStatus(scene: Controls, search: Search, isOpen: boolean): Content {
  const controls = next(scene, search, isOpen);
  return controls && html`<div class="search-status">${actions(controls)}</div>`;
}

export function status(scene: PlacementScene, solved: Placed): Content {
  const { ending, evenness } = solved.result;
  return searchStatus(scene, solved, ending === "out_of_work" || evenness?.optimal === false);
}
