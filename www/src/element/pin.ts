// Pin: keeps the present answer, to compare the next ones with. What draws the comparison is loaded when it is needed.
import { html, nothing } from "lit";
import { jsonOf } from "../api/json.js";
import { loadPart, runPart } from "../api/parts.js";
import type { Instance, Kind, Solved } from "../api/types.js";
import type { Pin } from "../share/pinned.js";
import type { State } from "../store/work.js";
import { button, type Content } from "../ui/parts.js";

import type { Scene, View } from "../views/view.js";
import { withView } from "./shown.js";

/** Characters of JSON. A longer instance could pass the limit on a `view`, and the saved file would then not open. */
const LONGEST_PINNED = 400_000;

type PinScene = Scene<Kind, State>;

export function pinButton(view: View<Kind>, scene: PinScene): Content {
  const pin = () => {
    const { panel: _panel, folds: _folds, pinned: _earlier, ...state } = scene.state;
    scene.enter({ pinned: withView(view, scene.instance, state) });
  };
  const isTooLarge = jsonOf(scene.instance).length > LONGEST_PINNED;
  const name = isTooLarge
    ? "This input is too large to pin"
    : scene.state.pinned
      ? "Pin this answer instead"
      : "Pin this answer, to compare it with the next";
  const disabled = Boolean(scene.problem) || isTooLarge;
  return scene.mode === "full"
    ? html`<div class="pin" title=${name}>${button("Pin", pin, { icon: "pin", look: "quiet", name, disabled })}</div>`
    : nothing;
}

const asked = new WeakSet<object>();

/** `failed` is told if the part that draws it cannot be loaded. */
export function pinnedAnswer(
  view: View<Kind>,
  scene: PinScene,
  present: Solved,
  failed: (error: unknown) => void,
): Content {
  const pinned = scene.state.pinned as Instance | undefined;
  if (!pinned) return nothing;
  if (!asked.has(pinned)) loadPart("share").then(() => runPart("share"), failed);
  asked.add(pinned);
  const unpin = scene.mode === "picture" ? undefined : () => scene.enter({ pinned: undefined });
  const pin: Pin = { view, pinned, present, state: scene.state, unpin };
  return html`<diskfit-pinned .pin=${pin}></diskfit-pinned>`;
}
