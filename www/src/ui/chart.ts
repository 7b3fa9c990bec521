import { html, svg, type TemplateResult } from "lit";
import { compact, decimal } from "./format.js";
import { type Hue, hueOf } from "./palette.js";
import { type Content, more } from "./parts.js";
import { picture, textWidth } from "./picture.js";
import { dataTable } from "./table.js";
import { tooltip } from "./tooltip.js";

export interface Axis {
  title: string;
  format?(value: number): string;
  /** Equal ratios take equal room, and the ticks are powers of two. */
  log?: boolean;
  /** It counts things, so no tick is a fraction. */
  whole?: boolean;
}

export interface Series {
  label: string;
  /** One value for each x; `null` leaves a gap. */
  values: readonly (number | null)[];
  hue?: Hue;
}

export interface Chart {
  label: string;
  x: Axis;
  y: Axis;
  /** In ascending order. */
  xs: readonly number[];
  series: readonly Series[];
  /** Labelled vertical lines. */
  marks?: readonly { x: number; label: string }[];
  height?: number;
  /** A file name, to offer the chart's table as CSV. */
  csv?: string;
  /** A table of the same figures and more, to show in place of the chart's own. */
  table?: Content;
}

/** Each series has its own dashes, so that color is not the only difference. */
const DASHES = ["none", "7 4", "2 3", "10 3 2 3", "4 4", "14 4"];

/** Round ticks, about `wanted` of them, and the position of a value from 0 to 1. */
function scale(axis: Axis, least: number, most: number, wanted: number) {
  if (axis.log) {
    const [low, high] = [Math.log2(least), Math.log2(Math.max(most, least * 2))];
    const step = Math.ceil((high - low) / wanted);
    const ticks = Array.from(
      { length: Math.floor((high - Math.ceil(low)) / step) + 1 },
      (_, i) => 2 ** (Math.ceil(low) + i * step),
    );
    return { ticks, at: (value: number) => (Math.log2(value) - low) / (high - low) };
  }
  const span = most - least || 1;
  const decade = 10 ** Math.floor(Math.log10(span / wanted));
  const round = decade * ([1, 2, 5].find((factor) => span / (decade * factor) <= wanted) ?? 10);
  const step = axis.whole ? Math.max(1, round) : round;
  const first = Math.ceil(least / step);
  const ticks = Array.from({ length: Math.floor((least + span) / step) - first + 1 }, (_, i) => (first + i) * step);
  return { ticks, at: (value: number) => (value - least) / span };
}

function draw({ x, y, xs, series, marks = [], height = 240 }: Chart, width: number) {
  const values = series
    .flatMap((line) => line.values)
    .filter((value): value is number => value !== null && (!y.log || value > 0));
  const [formatX, formatY] = [x.format ?? compact, y.format ?? compact];
  const vertical = scale(y, y.log ? Math.min(...values, Number.MAX_SAFE_INTEGER) : 0, Math.max(0, ...values) * 1.05, 5);
  const horizontal = scale(x, xs[0] ?? 1, xs.at(-1) ?? 1, Math.max(3, Math.floor(width / 90)));
  const left = Math.max(0, ...vertical.ticks.map((tick) => textWidth(formatY(tick)))) + 10;
  const [top, right, bottom] = [26, width - 22, height - 38];
  const px = (value: number) => left + horizontal.at(value) * (right - left);
  const py = (value: number) => bottom - vertical.at(value) * (bottom - top);

  const lines = series.map((line, i) => {
    const drawn = (j: number) => typeof line.values[j] === "number" && Number.isFinite(py(line.values[j]));
    const path = xs.map((at, j) =>
      drawn(j) ? `${drawn(j - 1) ? "L" : "M"}${px(at).toFixed(1)} ${py(line.values[j] ?? 0).toFixed(1)}` : "",
    );
    return svg`<path class="line stroke-${line.hue ?? hueOf(i)}" stroke-dasharray=${DASHES[i % DASHES.length]} d=${path.join("")}>${tooltip(line.label)}</path>`;
  });
  const body = svg`<text class="muted" x="0" y="12">${y.title}</text>
    ${vertical.ticks.map(
      (tick) => svg`<path class="grid" d="M${left} ${py(tick)}H${right}"></path>
      <text class="muted" text-anchor="end" x=${left - 6} y=${py(tick) + 4}>${formatY(tick)}</text>`,
    )}
    ${horizontal.ticks.map(
      (tick) => svg`<path class="axis" d="M${px(tick)} ${bottom}v4"></path>
      <text class="muted" text-anchor="middle" x=${px(tick)} y=${bottom + 17}>${formatX(tick)}</text>`,
    )}
    <path class="axis" d="M${left} ${bottom}H${right}"></path>
    <text class="muted" text-anchor="middle" x=${(left + right) / 2} y=${height - 3}>${x.title}</text>
    ${lines}
    ${marks.map((mark, i) => {
      const flipped = px(mark.x) + textWidth(mark.label) + 6 > width;
      return svg`<path class="axis" stroke-dasharray="3 3" d="M${px(mark.x)} ${top}V${bottom}"></path>
        <text class="halo" text-anchor=${flipped ? "end" : "start"} x=${px(mark.x) + (flipped ? -5 : 5)} y=${bottom - 8 - 16 * i}>${mark.label}</text>`;
    })}`;
  return { height, body };
}

/** A line chart, with its figures in a table under it. */
export function lineChart(chart: Chart): TemplateResult {
  const { label, x, y, xs, series, csv } = chart;
  const legend = series.map((line, i) => ({
    label: line.label,
    hue: line.hue ?? hueOf(i),
    dashes: DASHES[i % DASHES.length],
  }));
  const column = (title: string, axis: Axis, values: Series["values"]) => ({
    title,
    value: (_: number, i: number) => values[i],
    show: (_: number, i: number) => (typeof values[i] === "number" ? (axis.format ?? decimal)(values[i]) : "–"),
  });
  const columns = [column(x.title, x, xs), ...series.map((line) => column(line.label, y, line.values))];
  return html`<div class="chart">${picture({ label, legend, draw: (width) => draw(chart, width) })}
    ${more("As a table", chart.table ?? dataTable({ label, columns, rows: xs, csv, pageSize: 12 }), label)}</div>`;
}
