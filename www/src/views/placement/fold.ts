import { type Content, more } from "../../ui/parts.js";
import type { PlacementScene } from "./scene.js";

/** A fold that is drawn, and asks its questions, only while it is open. A closed one then costs a drag nothing. */
export const lazyFold = (
  scene: PlacementScene,
  summary: string,
  draw: (scene: PlacementScene) => Content,
  name = summary,
): Content => more(summary, scene.state.folds?.includes(name) ? draw(scene) : "", name);
