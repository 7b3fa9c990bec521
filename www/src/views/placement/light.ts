// Pointing at a color, or focusing it, lights it wherever it is drawn.
import { html, svg, type TemplateResult } from "lit";
import type { Instance } from "../../api/types.js";
import { clipped } from "../../ui/format.js";
import { hueOf } from "../../ui/palette.js";
import type { Content } from "../../ui/parts.js";
import { colorName } from "./names.js";
import type { PlacementScene } from "./scene.js";

function lighting(scene: PlacementScene, color: number) {
  const { lit } = scene.state;
  return {
    look: lit === undefined ? "" : lit === color ? "is-lit" : "is-dimmed",
    light: () => scene.setState({ lit: color }),
    leave: (event: Event) => {
      // A finger leaves as soon as it lifts, so a tap keeps the color lit. Another color may have the focus by now.
      if ((event as PointerEvent).pointerType !== "touch" && scene.state.lit === color)
        scene.setState({ lit: undefined });
    },
  };
}

/** Shapes of one color in a picture. */
export function litShapes(scene: PlacementScene, color: number, shapes: Content): Content {
  const { look, light, leave } = lighting(scene, color);
  return svg`<g class="color-shapes ${look}" @pointerenter=${light} @pointerleave=${leave}>${shapes}</g>`;
}

/** A field or a name, after its color's swatch. */
export function litLabel(scene: PlacementScene, color: number, content: Content, hasSwatch = true): TemplateResult {
  const { look, light, leave } = lighting(scene, color);
  const swatch = html`<span class="color-swatch" .style="background: var(--${hueOf(color)})"></span>`;
  return html`<div class="color-label ${look}" @pointerenter=${light} @pointerleave=${leave} @focusin=${light}
    @focusout=${leave}>${hasSwatch ? swatch : ""}${content}</div>`;
}

export const litName = (scene: PlacementScene, instance: Instance<"placement">, color: number): TemplateResult =>
  litLabel(scene, color, clipped(colorName(instance, color), 40));

/** One tab stop for a whole picture, in which the arrow keys go through `colors`. */
export function litByKeys(scene: PlacementScene, colors: readonly number[], content: Content): TemplateResult {
  const onKey = (event: KeyboardEvent) => {
    const step = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!step || event.target !== event.currentTarget) return;
    event.preventDefault();
    event.stopPropagation();
    scene.setState({ lit: colors.at((colors.indexOf(scene.state.lit ?? -1) + step) % colors.length) });
  };
  return html`<div tabindex="0" role="group" aria-label="Items on the disks. The arrow keys go through them."
    @keydown=${onKey} @focus=${() => scene.setState({ lit: scene.state.lit ?? colors[0] })}
    @blur=${() => scene.setState({ lit: undefined })}>${content}</div>`;
}
