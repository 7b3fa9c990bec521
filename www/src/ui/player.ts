import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { define, Part } from "./define.js";
import { count } from "./format.js";
import { button } from "./parts.js";

export interface Timeline {
  /** What one step is, such as `Chunk`. */
  unit: string;
  /** Positions run from 0 to this. */
  last: number;
  position: number;
  seek(position: number): void;
  /** Milliseconds for each step of a short timeline, where a step has words to read. */
  pace?: number;
}

/** However long the timeline, playing it takes at most this many milliseconds. */
const DURATION = 20_000;

class Player extends Part {
  static override properties = { timeline: {}, timer: { state: true } };
  declare timeline: Timeline;
  declare timer?: ReturnType<typeof setInterval>;

  #pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  #play(): void {
    const { last, position, seek, pace = 700 } = this.timeline;
    if (position >= last) seek(0);
    const quickest = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1000 : 60;
    const interval = Math.max(quickest, Math.min(pace, DURATION / last));
    const stride = Math.ceil((last * interval) / DURATION);
    this.timer = setInterval(() => {
      const next = Math.min(this.timeline.last, this.timeline.position + stride);
      this.timeline.seek(next);
      if (next === this.timeline.last) this.#pause();
    }, interval);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#pause();
  }

  override render(): TemplateResult {
    const { unit, last, position } = this.timeline;
    const go = (to: number) => {
      this.#pause();
      this.timeline.seek(to);
    };
    const where = `${unit} ${count(position)} of ${count(last)}`;
    return html`<div class="player" role="group" aria-label="Player">
      ${button("Step back", () => go(position - 1), { icon: "back", look: "icon", disabled: position <= 0 })}
      ${this.timer ? button("Pause", () => this.#pause(), { icon: "pause" }) : button("Play", () => this.#play(), { icon: "play", disabled: last === 0 })}
      ${button("Step forward", () => go(position + 1), { icon: "forward", look: "icon", disabled: position >= last })}
      <input type="range" aria-label=${unit} aria-valuetext=${where} min="0" max=${last} .value=${live(String(position))}
        @input=${(event: Event) => go((event.target as HTMLInputElement).valueAsNumber)}>
      <span class="hint">${where}</span>
    </div>`;
  }
}
define("diskfit-player", Player);

/** Play, pause, step and scrub. The position belongs to the caller. */
export const player = (timeline: Timeline): TemplateResult =>
  html`<diskfit-player .timeline=${timeline}></diskfit-player>`;
