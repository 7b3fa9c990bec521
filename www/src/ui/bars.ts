import { svg, type TemplateResult } from "lit";
import { clipped } from "./format.js";
import { paged } from "./pages.js";
import { block } from "./palette.js";
import { type LegendItem, picture, type Steady, textWidth } from "./picture.js";
import { HEADROOM, type Snapping, snappingKnob } from "./stops.js";

export interface Bar {
  name: string;
  /** Written after the bar. */
  caption: string;
  /** One amount for each of the parts. */
  amounts: readonly number[];
  marked?: boolean;
  /** A knob at the bar's end. If its value is not the bar's own length, a dashed outline reaches to it. */
  knob?: Snapping;
}

export interface Bars {
  label: string;
  /** What a bar is, in the plural. */
  noun: string;
  parts: readonly LegendItem[];
  bars: readonly Bar[];
  format(amount: number): string;
  /** Thin bars, whose only figure is the caption. */
  slim?: boolean;
  hasLegend?: boolean;
}

/** The height of a name above its bar. */
const NAME_LINE = 16;

const sum = (amounts: readonly number[]): number => amounts.reduce((a, b) => a + b, 0);

const isPlanned = ({ knob, amounts }: Bar): boolean => knob !== undefined && knob.value !== sum(amounts);
const captionOf = (bar: Bar): string =>
  isPlanned(bar) ? `${bar.caption} → ${bar.knob?.format(bar.knob.value)}` : bar.caption;

/** Stacked horizontal bars on one scale. */
export function stackedBars({
  label,
  noun,
  parts,
  bars,
  format,
  slim,
  hasLegend = parts.length > 1,
}: Bars): TemplateResult {
  const hasKnobs = bars.some((bar) => bar.knob);
  const longest = Math.max(1, ...bars.map((bar) => Math.max(sum(bar.amounts), bar.knob?.value ?? 0)));
  const legend = parts.filter((_, part) => hasLegend && bars.some((bar) => bar.amounts[part]));
  const [thickness, pitch] = slim || bars.length > 8 ? [18, 23] : [30, 38];

  const draw = (shown: readonly Bar[], width: number, steady: Steady) => {
    const nameWidth = Math.max(0, ...shown.map((bar) => textWidth(bar.name)));
    // Names that would take much of the bars' room stand above them instead.
    const [left, above] = nameWidth > width / 3 ? [0, NAME_LINE] : [nameWidth + 14, 0];
    const letters = Math.floor(width / textWidth("n"));
    const gap = hasKnobs ? 16 : 8;
    const room = width - left - Math.max(0, ...shown.map((bar) => textWidth(captionOf(bar)))) - gap - 2;
    const most = hasKnobs ? Math.ceil(longest * HEADROOM) : longest;
    const track = steady({ scale: room / most, most });
    const { scale } = track;
    const body = shown.map((bar, row) => {
      const { name, amounts, marked, knob } = bar;
      const y = row * (pitch + above) + above + 2;
      const baseline = y + thickness / 2 + 4;
      const segments = parts.map((part, i) => {
        const amount = amounts[i] ?? 0;
        const box = { x: left + sum(amounts.slice(0, i)) * scale, y, width: amount * scale, height: thickness };
        const fits = !slim && !part.texture && part.hue !== "empty" && box.width > textWidth(format(amount)) + 12;
        return amount > 0
          ? svg`${block(box, part, `${name}: ${format(amount)} ${part.label.toLowerCase()}`)}
            ${fits ? svg`<text class="on-fill" x=${box.x + 7} y=${baseline}>${format(amount)}</text>` : ""}`
          : "";
      });
      const length = Math.max(1, sum(amounts) * scale);
      const reach = knob ? knob.value * scale : length;

      const planned = svg`<rect class="outline is-planned" x=${left} y=${y} width=${reach} height=${thickness}></rect>`;
      return svg`<text class=${marked ? "strong" : ""} x="0" y=${above ? y - 4 : baseline}>${clipped(name, letters)}</text>${segments}
        <rect class=${marked ? "outline is-marked" : "outline"} x=${left} y=${y} width=${length} height=${thickness}></rect>
        ${isPlanned(bar) ? planned : ""}
        <text class="muted" x=${left + Math.max(length, reach) + gap} y=${baseline}>${captionOf(bar)}</text>
        ${knob ? snappingKnob(knob, { ...track, x: left + reach, y: y + thickness / 2 }) : ""}`;
    });
    return { height: Math.max(0, shown.length * (pitch + above) - 4), body };
  };

  return paged({
    total: bars.length,
    size: 24,
    label: `${noun} in the picture`,
    draw: (from, to) =>
      picture({
        label,
        legend,
        interactive: hasKnobs,
        draw: (width, steady) => draw(bars.slice(from, to), width, steady),
      }),
  });
}
